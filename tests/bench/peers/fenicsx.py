"""A workload in FEniCSx 0.5: fenicsx.py WORKLOAD SIZE jacobi|hypre|gamg

docs/performance.md defines the workloads. SIZE is the number of cells across, or for T3 a Gmsh
file. The first run on such a file converts it to arrays, so that later ones do not time Python's
reading of it.
"""
import resource
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD

# The fastest of the settings tried.
BOOMERAMG = {
    "coarsen_type": "HMIS",
    "interp_type": "ext+i",
    "P_max": 4,
    "no_CF": True,
    "agg_nl": 1,
    "strong_threshold": 0.25,
    "relax_type_down": "l1-Gauss-Seidel",
    "relax_type_up": "backward-l1-Gauss-Seidel",
}


def clock() -> float:
    """The time at which every rank has come this far."""
    WORLD.Barrier()
    return time.perf_counter()


def tetrahedra(path: Path) -> Any:
    points, cells = np.empty((0, 3)), np.empty((0, 4), np.int64)
    if WORLD.rank == 0:
        converted = path.with_suffix(".npz")
        if not converted.exists():
            import meshio
            source = meshio.read(path, "gmsh")
            np.savez(converted, points=source.points, cells=source.cells_dict["tetra"])
        arrays = np.load(converted)
        points, cells = arrays["points"], arrays["cells"].astype(np.int64)
    domain = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.tetrahedron, 1))
    return mesh.create_mesh(WORLD, cells, points, domain)


def make_mesh(workload: str, size: str) -> Any:
    if workload == "T3":
        return tetrahedra(Path(size))
    n, no_ghosts = int(size), mesh.GhostMode.none
    if workload.startswith("P2"):
        result = mesh.create_unit_square(WORLD, n, n, mesh.CellType.quadrilateral, no_ghosts)
    else:
        length = 10 if workload.startswith("E3") else 1
        result = mesh.create_box(WORLD, [np.zeros(3), np.array([length, 1.0, 1.0])],
                                 [length * n, n, n], mesh.CellType.hexahedron, no_ghosts)
    if workload.endswith("d"):
        x = result.geometry.x[:, :result.geometry.dim]
        x += 0.05 * np.prod(np.sin(2 * np.pi * x), axis=1, keepdims=True)
    return result


def weak_form(workload: str, space: Any) -> Any:
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    dx = ufl.dx(metadata={"quadrature_degree": 1 if workload == "T3" else 3})
    if workload.startswith("E3"):
        young, poisson = 1000.0, 0.3
        shear = young / (2 * (1 + poisson))
        lame = 2 * shear * poisson / (1 - 2 * poisson)
        strains = ufl.inner(ufl.sym(ufl.grad(u)), ufl.sym(ufl.grad(v)))
        return [(2 * shear * strains + lame * ufl.div(u) * ufl.div(v)) * dx, -0.001 * v[2] * dx]
    conductivity: Any = 1
    if workload == "J3":
        conductivity = fem.Function(fem.FunctionSpace(space.mesh, ("DG", 0)))
        conductivity.interpolate(lambda x: np.where((abs(x - 0.5) < 0.25).all(axis=0), 1e6, 1))
    return [conductivity * ufl.inner(ufl.grad(u), ufl.grad(v)) * dx, v * dx]


def rigid_body_modes(positions: Any, like: Any) -> Any:
    modes = [np.tile(axis, len(positions)) for axis in np.eye(3)]
    modes += [np.cross(axis, positions).ravel() for axis in np.eye(3)]
    basis: list[Any] = []
    for mode in modes:
        vector = like.duplicate()
        vector.array[:] = mode
        for earlier in basis:
            vector.axpy(-vector.dot(earlier), earlier)
        vector.normalize()
        basis.append(vector)
    return PETSc.NullSpace().create(vectors=basis, comm=WORLD)


def conjugate_gradients(matrix: Any, preconditioner: str) -> Any:
    options = PETSc.Options()
    options["ksp_type"] = "cg"
    options["ksp_rtol"] = 1e-8
    options["ksp_norm_type"] = "unpreconditioned"
    options["pc_type"] = preconditioner
    if preconditioner == "hypre":
        for name, value in BOOMERAMG.items():
            options[f"pc_hypre_boomeramg_{name}"] = value
    solver = PETSc.KSP().create(WORLD)
    solver.setOperators(matrix)
    solver.setFromOptions()
    return solver


def main(workload: str, size: str, preconditioner: str) -> None:
    is_solid = workload.startswith("E3")
    domain = make_mesh(workload, size)
    space = (fem.VectorFunctionSpace if is_solid else fem.FunctionSpace)(domain, ("Lagrange", 1))
    positions = space.tabulate_dof_coordinates()  # much cheaper than building the facets
    if is_solid:
        is_fixed, zero = positions[:, 0] < 1e-9, np.zeros(3)
    else:
        is_fixed = (abs(positions[:, :domain.geometry.dim] - 0.5) > 0.5 - 1e-9).any(axis=1)
        zero = PETSc.ScalarType(0)
    condition = fem.dirichletbc(zero, np.flatnonzero(is_fixed).astype(np.int32), space)

    start = clock()
    flags = {"cffi_extra_compile_args": ["-O3", "-march=native"]}
    bilinear, linear = fem.form(weak_form(workload, space), jit_params=flags)
    matrix = fem.petsc.assemble_matrix(bilinear, [condition])
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    load = fem.petsc.assemble_vector(linear)
    load.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
    fem.petsc.set_bc(load, [condition])
    if is_solid:
        owned = positions[:space.dofmap.index_map.size_local]
        matrix.setNearNullSpace(rigid_body_modes(owned, load))
    solver = conjugate_gradients(matrix, preconditioner)
    u = load.duplicate()
    solver.solve(load, u)
    seconds = clock() - start
    if solver.getConvergedReason() < 0:
        sys.exit(f"PETSc did not converge: reason {solver.getConvergedReason()}")

    value = WORLD.allreduce(u.array[2::3].min(), MPI.MIN) if is_solid else u.max()[1]
    residual = (matrix * u - load).norm() / load.norm()
    kibibytes = WORLD.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    if WORLD.rank == 0:
        print(f" dofs = {u.size}\n value = {value:.12e}\n iterations = {solver.its}\n"
              f" residual = {residual:.2e}\n solve seconds = {seconds:.3f}\n"
              f" total peak MiB = {kibibytes / 1024:.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
