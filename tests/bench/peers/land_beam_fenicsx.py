"""Land et al.'s first problem in FEniCSx 0.5: a Guccione beam under a follower pressure.

Usage: land_beam_fenicsx.py NX NY NZ

Triquadratic displacements and trilinear pressures, 27 Gauss points, one load step, and MUMPS.
Prints the deflection of the tip, and the seconds from meshing to the answer. Those leave out
starting Python, and compiling the forms once they are in the cache.
"""

import sys
import time

import numpy as np
import ufl
from dolfinx import fem, mesh, nls
from mpi4py import MPI
from petsc4py import PETSc

SCALE = 2.0
WEIGHTS = ((8.0, 4.0, 4.0), (4.0, 2.0, 2.0), (4.0, 2.0, 2.0))
PRESSURE = 0.004


def tip_deflection(cells: list[int]) -> tuple[float, int]:
    """The deflection at (10, 0.5, 1), and the number of Newton iterations."""
    beam = mesh.create_box(
        MPI.COMM_SELF, [np.zeros(3), np.array([10.0, 1.0, 1.0])], cells, mesh.CellType.hexahedron
    )
    cell = beam.ufl_cell()
    space = fem.FunctionSpace(
        beam, ufl.MixedElement([ufl.VectorElement("Q", cell, 2), ufl.FiniteElement("Q", cell, 1)])
    )
    state = fem.Function(space)
    test = ufl.TestFunction(space)
    displacement, pressure = ufl.split(state)

    deformation = ufl.Identity(3) + ufl.grad(displacement)
    strain = (deformation.T * deformation - ufl.Identity(3)) / 2
    exponent = sum(WEIGHTS[i][j] * strain[i, j] ** 2 for i in range(3) for j in range(3))
    energy = SCALE / 2 * (ufl.exp(exponent) - 1) - pressure * (ufl.det(deformation) - 1)

    rule = {"quadrature_degree": 4}
    bottom = np.sort(mesh.locate_entities_boundary(beam, 2, lambda x: np.isclose(x[2], 0)))
    tags = mesh.meshtags(beam, 2, bottom, np.ones_like(bottom))
    area = ufl.cofac(deformation) * ufl.FacetNormal(beam)
    residual = ufl.derivative(energy * ufl.dx(metadata=rule), state, test)
    residual += (
        PRESSURE
        * ufl.dot(area, ufl.split(test)[0])
        * ufl.ds(1, domain=beam, subdomain_data=tags, metadata=rule)
    )

    displacements, places = space.sub(0).collapse()
    wall = mesh.locate_entities_boundary(beam, 2, lambda x: np.isclose(x[0], 0))
    fixed = fem.locate_dofs_topological((space.sub(0), displacements), 2, wall)
    problem = fem.petsc.NonlinearProblem(
        residual,
        state,
        [fem.dirichletbc(fem.Function(displacements), fixed, space.sub(0))],
        jit_params={"cffi_extra_compile_args": ["-O2", "-march=native"]},
    )
    solver = nls.petsc.NewtonSolver(MPI.COMM_SELF, problem)
    solver.convergence_criterion = "residual"
    solver.atol = 1e-9
    options = PETSc.Options(solver.krylov_solver.getOptionsPrefix())
    options["ksp_type"] = "preonly"
    options["pc_type"] = "lu"
    options["pc_factor_mat_solver_type"] = "mumps"
    solver.krylov_solver.setFromOptions()
    iterations, _ = solver.solve(state)

    offsets = displacements.tabulate_dof_coordinates() - np.array([10.0, 0.5, 1.0])
    tip = int(np.argmin(np.linalg.norm(offsets, axis=1)))
    return float(state.x.array[places[3 * tip + 2]]), iterations


def main() -> None:
    """Solves one cell first, so that loading the compiled forms is not timed."""
    tip_deflection([2, 1, 1])
    start = time.perf_counter()
    deflection, iterations = tip_deflection([int(word) for word in sys.argv[1:4]])
    print(f"uz = {deflection:.8f}")
    print(f"iterations = {iterations}")
    print(f"seconds = {time.perf_counter() - start:.4f}")


if __name__ == "__main__":
    main()
