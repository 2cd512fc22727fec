#pragma once

#include <string>
#include <vector>

#include "support/workspace.hpp"

// Small problem files, written from the formats' description and not by femish.
namespace femish::testing {

inline std::string menu(const std::string& label, int choice) {
  return " " + label + " [1]:\n   (1) ...\n    " + std::to_string(choice) + "\n";
}

inline std::string answer(const std::string& label, const std::string& text) {
  return " " + label + " [0]: " + text + "\n";
}

/// A trilinear basis with the two parameters that hold the pressures on the xi3 faces.
inline std::string pressure_ipbase(int gauss_count) {
  std::string text = answer("Enter the number of types of basis function", "1") +
                     menu("For basis function type 1 the type of nodal interpolation is", 1) +
                     answer("Enter the number of Xi-coordinates", "3");
  for (const std::string i : {"1", "2", "3"}) {
    text += menu("The interpolant in the Xi(" + i + ") direction is", 1) +
            answer("Enter the number of Gauss points in the Xi(" + i + ") direction",
                   std::to_string(gauss_count));
  }
  text += answer("Enter the number of auxiliary element parameters", "2") +
          menu("Auxiliary basis is", 3);
  for (const std::string last : {"-1", "-2"}) {
    text += answer("The polynomial degree in the Xi(1) direction is", "0") +
            answer("The polynomial degree in the Xi(2) direction is", "0") +
            answer("The polynomial degree in the Xi(3) direction is", last);
  }
  return text;
}

/// With a basis for each variable; there are three if the material is compressible.
inline std::string ipequa(const std::vector<int>& bases) {
  std::string text = menu("Specify whether", 1) + menu("Specify equation", 2) +
                     menu("Specify problem type", 3) +
                     menu("Specify whether the dependent variables are", 1) +
                     menu("Specify whether solution is by", 1) + menu("Specify whether", 2) +
                     menu("Specify whether", 1) +
                     menu("Specify whether the material is", bases.size() == 3 ? 1 : 2);
  for (std::size_t i = 0; i < bases.size(); ++i) {
    text += " Is the basis function type for dependent variable " + std::to_string(i + 1) +
            "\n different in each element [N]? N\n" +
            answer("The basis type number is", std::to_string(bases[i]));
  }
  return text +
         " Do you want the global matrices stored as sparse matrices [Y]? N\n"
         " Does this problem involve contact mechanics [N]? N\n";
}

inline std::string constant(const std::string& subject, const std::string& value) {
  return menu("Specify whether " + subject, 1) + answer("The value is", value);
}

/// Up to the law's own questions.
inline std::string ipmate_start(int axes, int argument, int form) {
  return menu("Stresses in constitutive law are referred to", axes) +
         menu("Specify whether the constitutive law is defined by", 1) +
         menu("Specify whether the strain energy W is given as a function of", argument) +
         menu("Specify the form of strain energy function W", form);
}

/// c10 = 1
inline std::string neo_hookean_ipmate(bool is_active = false) {
  std::string text = ipmate_start(is_active ? 3 : 2, 1, 1) +
                     answer("Enter the maximum power of I1", "1") +
                     answer("Enter the maximum power of I2", "1");
  for (const std::string powers : {"0*(I2-3)^0", "1*(I2-3)^0", "0*(I2-3)^1", "1*(I2-3)^1"}) {
    text +=
        constant("the coefficient of (I1-3)^" + powers + " is", powers == "1*(I2-3)^0" ? "1" : "0");
  }
  if (is_active) {
    text += constant("stress-free sarcomere extension ratios are", "1") +
            constant("time delay (in secs) to activation is", "0");
  }
  return text + constant("the density is", "0");
}

/// One entry of a list, for nodes without derivatives.
inline std::string prescribe(const std::string& nodes, const std::string& increment,
                             const std::string& subject = "the dependent variable") {
  return answer("Enter node #s/name", nodes) + " Do you want to prescribe " + subject +
         " [Y]? Y\n" + answer("The increment is", increment);
}

struct Initial {
  std::vector<std::string> prescribed;  ///< the entries of each variable's node list
  std::string x_forces;
  std::string inner_pressure;  ///< on xi3 = 0 of every element; empty for none
  bool has_auxiliaries = true;
  int start = 1;
};

inline std::string ipinit(const Initial& initial) {
  const std::string end = answer("Enter node #s/name", "0");
  const bool has_pressure = !initial.inner_pressure.empty();
  std::string text = menu("Specify option for Xi(3) faces", has_pressure ? 2 : 1);
  if (has_pressure)
    text +=
        menu("Determine free hydrostatic pressure vars using Xi3 face constraints to enforce", 1);
  text += menu("Specify option", initial.start) + " Dependent variable boundary conditions:\n";
  for (const std::string& entries : initial.prescribed) text += entries + end;
  if (has_pressure) {
    text += answer("Enter element #s/name", "all") +
            " Do you want to prescribe auxiliary variable/rhs number 1 [N]? Y\n" +
            answer("The increment is", initial.inner_pressure) +
            " Do you want to prescribe auxiliary variable/rhs number 2 [N]? N\n";
  }
  if (initial.has_auxiliaries) text += answer("Enter element #s/name", "0");
  return text + " Force boundary conditions:\n" + initial.x_forces + end + end + end;
}

inline std::string ipsolv(int criterion) {
  return menu("Specify type of equilibrium iteration", 1) + menu("Specify line search option", 1) +
         menu("Specify the convergence criteria", criterion) +
         " Do you want to use parallel element stiffness computations [N]? N\n" +
         menu("Specify derivative calculation method", 2) +
         menu("Specify depth of output required", 1) + menu("Specify type of output required", 0) +
         " Do you want to increment a material parameter [N]? N\n" +
         menu("Specify type of linear solution procedure", 1) +
         " Do you want the solution matrix stored as a sparse matrix [Y]? N\n" +
         menu("Specify option for linear solution", 0);
}

inline const std::string read_problem =
    "fem define equation;r;p\nfem define material;r;p\nfem define initial;r;p\n"
    "fem define solve;r;p\n";

/// The numbers that follow each `label` on its line.
inline std::vector<double> numbers_after(const std::string& text, const std::string& label) {
  std::vector<double> numbers;
  for (std::size_t at = text.find(label); at != std::string::npos; at = text.find(label, at + 1))
    numbers.push_back(std::stod(text.substr(at + label.size(), 30)));
  return numbers;
}

}  // namespace femish::testing
