#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string banner = "%%MatrixMarket matrix ";

/// The example in the CMISS wiki's page on sparse storage.
const std::string wiki_matrix = banner +
                                "coordinate real general\n6 6 8\n"
                                "6 6 8\n1 4 2\n1 2 1\n2 3 3\n3 5 4\n3 6 5\n4 1 6\n5 3 7\n";

struct MatrixWorkspace : Workspace {
  Outcome solve_imported(const std::string& matrix, const std::string& load,
                         const std::string& steps) const {
    write("a.mtx", banner + matrix);
    write("b.mtx", banner + "array real general\n" + load);
    return script("fem import matrix;a\nfem import matrix;b\n" + steps +
                  "\nfem solve\nfem export matrix;x YP\n");
  }

  Vector solution() const { return market_vector(read("x.mtx")); }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(matrix_files_test, MatrixWorkspace)

BOOST_AUTO_TEST_CASE(the_wiki_example_is_listed_in_both_storages) {
  write("wiki.mtx", wiki_matrix);
  const std::string listing = "fem import matrix;wiki\nfem list matrix sparsity_pattern values\n";
  const Vector columns{2, 4, 3, 5, 6, 1, 3, 6};

  const std::string compressed = script(listing).out;
  BOOST_TEST(
      agree(numbers_between(compressed, "Row offsets:", "Column"), {1, 3, 4, 6, 7, 8, 9}, 0));
  BOOST_TEST(agree(numbers_between(compressed, "Column numbers:", "Matrix"), columns, 0));

  const std::string paired = script("fem define solve;c storage row_column\n" + listing).out;
  BOOST_TEST(agree(numbers_between(paired, "Row numbers:", "Column"), {1, 1, 2, 3, 3, 4, 5, 6}, 0));
  BOOST_TEST(agree(numbers_between(paired, "Column numbers:", "Matrix"), columns, 0));

  for (const std::string& text : {compressed, paired}) {
    BOOST_TEST(agree(numbers_between(text, "Matrix values:", "!"), {1, 2, 3, 4, 5, 6, 7, 8}, 0));
  }
}

BOOST_AUTO_TEST_CASE(unsigned_integers_and_underflows_are_read_as_scipy_does) {
  BOOST_TEST(succeeded(solve_imported(
      "coordinate unsigned-integer symmetric\n2 2 2\n1 1 2\n2 2 4\n", "2 1\n2\n-1e-400\n", "")));
  BOOST_TEST(agree(solution(), {1, 0}, 1e-15));
  const std::string head = "array real general\n2 2\n2\n1.0D-99999\n4e-320\n";
  BOOST_TEST(succeeded(solve_imported(head + "4\n", "2 1\n2\n8\n", "")));
  BOOST_TEST(agree(solution(), {1, 2}, 1e-15));
  BOOST_TEST(failed_with(solve_imported(head + "1e400\n", "2 1\n2\n8\n", ""), "not a finite"));
}

BOOST_AUTO_TEST_CASE(a_line_exports_its_textbook_matrix_and_load) {
  script(mesh("line size 1 cells 2") + unit_source +
         "fem export matrix;k GK\nfem export matrix;f GR\n");
  const DenseMatrix stiffness = market_matrix(read("k.mtx"));
  BOOST_TEST(agree(stiffness.at(0), {2, -2, 0}, 1e-14));
  BOOST_TEST(agree(stiffness.at(1), {-2, 4, -2}, 1e-14));
  BOOST_TEST(agree(market_vector(read("f.mtx")), {0.25, 0.5, 0.25}, 1e-14));
}

BOOST_AUTO_TEST_CASE(both_formats_keep_every_digit_in_every_storage) {
  const std::string writing = mesh("rectangle size 1,1 cells 10,10") + unit_source +
                              "fem write matrix;plate matrices GKK,GRR\n"
                              "fem export matrix;k GKK\nfem export matrix;f GRR\n";
  for (const std::string storage : {"compressed_row", "row_column", "stripes"}) {
    BOOST_TEST_CONTEXT(storage) {
      const std::string setting =
          "set capacity grow\nfem define solve;c method direct storage " + storage + "\n";
      script(setting + writing);
      for (const char* reading :
           {"fem read matrix;plate\n", "fem import matrix;k\nfem import matrix;f GR\n"}) {
        const Outcome outcome = script(
            fmt::format("{}{}fem export matrix;again\n{}", setting, reading, solve_and_list));
        BOOST_TEST(succeeded(outcome));
        BOOST_TEST(read("again.mtx") == read("k.mtx"));
        BOOST_TEST(agree({outcome.number("max u")}, {square_10_peak}, 1e-9));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(every_real_kind_of_market_file_is_read) {
  const DenseMatrix symmetric{{4, -1}, {-1, 3}};
  for (const auto& [text, expected] : std::map<std::string, DenseMatrix>{
           {"coordinate real symmetric\n% note\n\n2 2 3\n1 1 4\n2 1 -1e0\n2 2 3.", symmetric},
           {"COORDINATE INTEGER GENERAL\r\n2\t2\t4\r\n1 1 4\r\n1 2 -1\r\n2 1 -1\r\n2 2 3\r\n",
            symmetric},
           {"array real symmetric\n2 2\n4\n-1\n3\n", symmetric},
           {"array real general\n2 2\n1\n2\n3\n4\n", {{1, 3}, {2, 4}}},
           {"coordinate real skew-symmetric\n2 2 1\n2 1 5\n", {{0, -5}, {5, 0}}},
           {"coordinate pattern general\n2 2 1\n1 2\n", {{0, 1}, {0, 0}}},
           {"coordinate real general\n2 2 2\n1 1 1\n1 1 2\n", {{3, 0}, {0, 0}}},
       }) {
    write("in.mtx", banner + text);
    BOOST_TEST_REQUIRE(script("fem import matrix;in\nfem export matrix;out\n").status == 0, text);
    BOOST_TEST((market_matrix(read("out.mtx")) == expected), text);
  }
}

BOOST_AUTO_TEST_CASE(a_bad_market_file_is_refused_and_the_old_matrix_kept) {
  write("wiki.mtx", wiki_matrix);
  const std::string general = banner + "coordinate real general\n";
  for (const auto& [text, complaint] : std::map<std::string, std::string>{
           {"2 2 1\n1 1 1\n", "not the first line of a Matrix Market file"},
           {banner + "coordinate complex general\n1 1 1\n1 1 1 0\n", "complex"},
           {banner + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "one triangle"},
           {general + "2 2 1\n0 1 1\n", "bad.mtx:3"},
           {general + "2 2 1\n1 3 1\n", "not a valid column"},
           {general + "2 2 1\n1 1 1,5\n", "bad.mtx:3"},
           {general + "2 2 1\n1 1 nan\n", "not a finite number"},
           {general + "2 2 2\n1 1 1\n", "The file ends"},
           {general + "2 2 1\n1 1 1\n2 2 1\n", "more entries"},
           {general + "2 3 1\n1 1 1\n", "2 rows and 3 columns"},
           {general + "2000000000 2000000000 1\n1 1 1\n", "holds only 1 entries"},
           {banner + "array real general\n2 1\n1\n2\n", "has 2 rows, but GK has 6"},
       }) {
    write("bad.mtx", text);
    const Outcome outcome =
        pipe("fem import matrix;wiki\nfem import matrix;bad\nfem list stripes\n");
    BOOST_TEST(failed_with(outcome, complaint));
    BOOST_TEST(outcome.number("nonzeros") == 8);
  }
}

BOOST_AUTO_TEST_CASE(a_bad_ipmatr_file_is_refused_with_its_line) {
  write("wiki.mtx", wiki_matrix);
  script("fem import matrix;wiki\nfem write matrix;good matrices GK\n");
  const std::string good = read("good.ipmatr");
  for (const std::string& text : {
           good.substr(0, good.rfind(" Row")),
           replaced(good, "stored =          8", "stored =          7"),
           replaced(good, "Row       2:       3", "Row       2:       7"),
           replaced(good, "          3          4", "          4          3"),
           replaced(good, "0.8000", "O.8000"),
       }) {
    write("bad.ipmatr", text);
    BOOST_TEST(failed_with(script("fem read matrix;bad\n"), "bad.ipmatr:"));
  }
}

BOOST_AUTO_TEST_CASE(a_nonsymmetric_matrix_is_solved_by_every_direct_method) {
  const std::string matrix =
      "coordinate real general\n3 3 6\n1 1 4\n1 3 1\n2 1 -2\n2 2 5\n3 2 3\n3 3 6\n";
  const std::string load = "3 1\n7\n8\n24\n";
  for (const std::string options : {"method auto", "format profile", "format block", "format slab",
                                    "substructure nodes 1", "method direct storage stripes"}) {
    BOOST_TEST_REQUIRE(succeeded(solve_imported(matrix, load, "fem define solve;c " + options)));
    BOOST_TEST(agree(solution(), {1, 2, 3}, 1e-14));
  }
  BOOST_TEST(
      failed_with(solve_imported(matrix, load, "fem define solve;c method cg"), "symmetric"));

  solve_imported(matrix, load,
                 "fem renumber cuthill_mckee start 3\nfem export matrix;rows NUMBERING");
  const Vector rows_in_file = market_vector(read("rows.mtx"));
  BOOST_TEST(rows_in_file.at(0) == 3);
  BOOST_TEST(agree(solution(), rows_in_file, 1e-14));
}

BOOST_AUTO_TEST_CASE(an_indefinite_matrix_is_solved_by_pivoting) {
  const std::string matrix = "coordinate real symmetric\n3 3 3\n2 1 2\n3 2 1\n3 3 -1\n";
  const auto solve_with = [&](const std::string& options) {
    return solve_imported(matrix, "3 1\n4\n5\n-1\n", "fem define solve;c " + options);
  };
  for (const char* options : {"method auto", "format slab"}) {
    BOOST_TEST_REQUIRE(succeeded(solve_with(options)));
    BOOST_TEST(agree(solution(), {1, 2, 3}, 1e-14));
  }
  BOOST_TEST(failed_with(solve_with("format profile"), "Zero pivot at row 1"));
  BOOST_TEST(failed_with(solve_with("method cg"), "not positive definite"));
}

BOOST_AUTO_TEST_CASE(a_singular_matrix_is_an_error) {
  for (const std::string method : {"direct", "profile", "cg"}) {
    const Outcome outcome = solve_imported("array real symmetric\n2 2\n1\n-1\n1\n", "2 1\n1\n1\n",
                                           "fem define solve;c method " + method);
    BOOST_TEST(failed_with(outcome, "singular"));
  }
}

BOOST_AUTO_TEST_CASE(a_file_cut_off_in_its_last_number_gets_a_warning) {
  const Workspace files;
  const auto ending_in = [&](const std::string& last) {
    files.write(
        "m.mtx",
        "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 2.500000e+03\n2 2 " + last);
    return files.script("fem import matrix;m\n");
  };
  BOOST_TEST(mentions(ending_in("2.50").err, "may have been cut off"));
  BOOST_TEST(succeeded(ending_in("2.500000e+03")));
  BOOST_TEST(succeeded(ending_in("2.50\n")));
}

BOOST_AUTO_TEST_SUITE_END()
