"""The other programs: `drivers.py PEER PROBLEM` solves one problem in the current folder.

It writes `answer.json`, with `tip` or with `curve`, a list of (deflection, load, is in balance).
`preparation` is the CPU time of starting Python, importing the program, and making the mesh or the
input file, which the comparison does not hold against the peer.
"""

import json
import math
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import problems


def calculix(solid, start):
    """Conjugate gradients with diagonal scaling, the fastest of its three solvers here."""

    def rows(records):
        return [", ".join(map(str, record)) for record in records]

    cards = [
        "*NODE", *rows((n, *position) for n, position in solid.nodes),
        "*ELEMENT, TYPE=C3D8, ELSET=BRICKS",
        *rows((n, *nodes) for n, nodes in enumerate(solid.bricks, 1)),
        "*NSET, NSET=TIP", str(solid.tip),
        "*MATERIAL, NAME=ELASTIC", "*ELASTIC", f"{solid.modulus}, {solid.poisson_ratio}",
        "*SOLID SECTION, ELSET=BRICKS, MATERIAL=ELASTIC",
        "*BOUNDARY", *rows((n, 1, 3) for n in solid.clamped),
        "*STEP", "*STATIC, SOLVER=ITERATIVE SCALING",
        "*CLOAD", *rows((n, 3, force) for n, force in solid.forces.items()),
        "*NODE PRINT, NSET=TIP", "U", "*END STEP", "",
    ]  # fmt: skip
    Path("model.inp").write_text("\n".join(cards))
    start()
    subprocess.run(["ccx", "model"], check=True)
    return {"tip": float(Path("model.dat").read_text().split()[-1])}


def kratos(solid, start):
    """Conjugate gradients with the algebraic multigrid of AMGCL."""
    import KratosMultiphysics as core
    import KratosMultiphysics.StructuralMechanicsApplication as structural
    from KratosMultiphysics import python_linear_solver_factory

    start()
    model = core.Model()
    part = model.CreateModelPart("cantilever", 2)
    part.ProcessInfo[core.DOMAIN_SIZE] = 3
    part.AddNodalSolutionStepVariable(core.DISPLACEMENT)
    part.AddNodalSolutionStepVariable(core.REACTION)
    nodes = {n: part.CreateNewNode(n, *position) for n, position in solid.nodes}
    for axis in "XYZ":
        unknown = getattr(core, f"DISPLACEMENT_{axis}")
        core.VariableUtils().AddDof(unknown, getattr(core, f"REACTION_{axis}"), part)
        for n in solid.clamped:
            nodes[n].Fix(unknown)
    material = part.CreateNewProperties(1)
    material.SetValue(core.YOUNG_MODULUS, solid.modulus)
    material.SetValue(core.POISSON_RATIO, solid.poisson_ratio)
    material.SetValue(core.DENSITY, 0.0)
    material.SetValue(core.CONSTITUTIVE_LAW, structural.LinearElastic3DLaw())
    for n, brick in enumerate(solid.bricks, 1):
        part.CreateNewElement("SmallDisplacementElement3D8N", n, brick, material)
    for n, force in solid.forces.items():
        load = part.CreateNewCondition("PointLoadCondition3D1N", n, [n], material)
        load.SetValue(structural.POINT_LOAD, [0.0, 0.0, force])
    part.CloneTimeStep(1.0)

    settings = """{
        "solver_type": "amgcl", "krylov_type": "cg", "tolerance": 1e-8, "max_iteration": 1000,
        "coarsening_type": "aggregation", "smoother_type": "ilu0", "verbosity": 0,
        "block_size": 3, "use_block_matrices_if_possible": true
    }"""
    linear = python_linear_solver_factory.ConstructSolver(core.Parameters(settings))
    scheme = core.ResidualBasedIncrementalUpdateStaticScheme()
    builder = core.ResidualBasedBlockBuilderAndSolver(linear)
    core.ResidualBasedLinearStrategy(part, scheme, builder, *[False] * 4).Solve()
    return {"tip": nodes[solid.tip].GetSolutionStepValue(core.DISPLACEMENT_Z)}


def oofem(beam, start):
    """Isotropic damage on Rankine's strain, with the secant matrix renewed every 10 iterations."""
    import oofem as program

    def listed(values):
        return " ".join(map(str, [len(values), *values]))

    nodes, sets = beam.grid.nodes(), [beam.held_in_x, beam.held_in_y, beam.pushed]
    # Its test is relative, but a force scale far above the loads makes it an absolute one.
    scale = 1e7
    relative = beam.tolerance / (scale * math.sqrt(len(nodes)))
    strength, motions = beam.tensile_strength, [(1, 0), (2, 0), (2, -beam.deflection)]
    records = [
        "model.out", "notched beam",
        f"StaticStructural nsteps {beam.steps} deltat 1 nmodules 0 initialguess 1 maxiter 300 "
        f"stiffmode 1 manrmsteps 10 smtype 0 rtolf {relative} "
        f"forcescale 2 {scale} {scale} forcescaledofs 2 1 2",
        "domain 2dPlaneStress",
        f"OutputManager tstep_all dofman_output {{{' '.join(map(str, beam.pushed))}}}",
        f"ndofman {len(nodes)} nelem {len(beam.concrete)} ncrosssect 1 nmat 1 nbc 3 nic 0 nltf 1 "
        "nset 3",
        *(f"Node {n} coords {listed(position)}" for n, position in nodes),
        *(f"PlaneStress2d {n} nodes {listed(quad)} crosssect 1"
          for n, quad in enumerate(beam.concrete, 1)),
        f"SimpleCS 1 thick {beam.thickness} material 1",
        f"idm1 1 d 0 talpha 0 E {beam.modulus} n {beam.poisson_ratio} equivstraintype 4 "
        f"damlaw 0 e0 {strength / beam.modulus} wf {beam.fracture_energy / strength}",
        *(f"BoundaryCondition {n} loadtimefunction 1 dofs 1 {axis} values 1 {value} set {n}"
          for n, (axis, value) in enumerate(motions, 1)),
        f"PiecewiseLinFunction 1 t 2 0 {beam.steps} f(t) 2 0 1",
        *(f"Set {n} nodes {listed(members)}" for n, members in enumerate(sets, 1)), "",
    ]  # fmt: skip
    Path("model.in").write_text("\n".join(records))

    # It writes its files out only as its process ends, so it gets one of its own.
    start()
    if os.fork() == 0:
        os.dup2(os.open("model.log", os.O_WRONLY | os.O_CREAT), sys.stdout.fileno())
        reader = program.OOFEMTXTDataReader("model.in")
        analysis = program.InstanciateProblem(
            reader, program.problemMode.processor, False, None, False
        )
        analysis.checkProblemConsistency()
        analysis.init()
        analysis.solveYourself()
        analysis.terminateAnalysis()
        sys.exit()
    if os.wait()[1] != 0:
        sys.exit("OOFEM failed")

    curve = []
    logs = Path("model.log").read_text().split("NRSolver: Iteration")[1:]
    for log, output in zip(logs, Path("model.out").read_text().split("Output for time")[1:]):
        reactions = re.findall(r"Node +(\d+) +iDof +2 +reaction +(\S+)", output)
        load = -sum(float(force) for node, force in reactions if int(node) in beam.pushed)
        last_errors = re.findall(r"D_[uv]: +\*?(\S+)", log)[-2:]
        is_balanced = max(map(float, last_errors)) <= relative
        curve.append((beam.deflection * (len(curve) + 1) / beam.steps, load, is_balanced))
    return {"curve": curve}


def opensees(beam, start):
    """ASDConcrete3D as pure damage, with Krylov-Newton iteration.

    With bars its implicit iteration does not get past the peak, so it takes 400 steps of IMPL-EX.
    Those balance extrapolated stresses, and not the law's own.
    """
    import openseespy.opensees as ops

    start()
    is_implex = bool(beam.bars)
    steps, most_iterations, dimension = (400, 10, 3) if is_implex else (beam.steps, 100, 20)
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for n, position in beam.grid.nodes():
        ops.node(n, *position)
        held = [int(n in beam.held_in_x), int(n in beam.held_in_y)]
        if any(held):
            ops.fix(n, *held)

    law = ["-implex"] if is_implex else []
    for side, points in (("T", beam.tension()), ("C", beam.compression())):
        law += [f"-{side}e", 0.0, *(strain for strain, _ in points)]
        law += [f"-{side}s", 0.0, *(stress for _, stress in points)]
        law += [f"-{side}d", 0.0, *(max(1 - s / (beam.modulus * e), 0.0) for e, s in points)]
    solid, concrete, plate, steel = 1, 2, 3, 4
    ops.nDMaterial("ASDConcrete3D", solid, beam.modulus, beam.poisson_ratio, *law)
    ops.nDMaterial("PlaneStress", concrete, solid)
    ops.nDMaterial("ElasticIsotropic", plate, beam.plate_modulus, beam.plate_poisson_ratio)
    ops.uniaxialMaterial("Steel01", steel, beam.yield_strength, beam.bar_modulus, 0.0)
    elements = [
        *(("quad", *quad, beam.thickness, "PlaneStress", concrete) for quad in beam.concrete),
        *(("quad", *quad, beam.thickness, "PlaneStress", plate) for quad in beam.plates),
        *(("Truss", *ends, beam.bar_area, steel) for ends in beam.bars),
    ]
    for n, (kind, *arguments) in enumerate(elements, 1):
        ops.element(kind, n, *arguments)

    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    if is_implex:
        # IMPL-EX extrapolates in the load factor, which must therefore grow evenly.
        ops.sp(beam.pushed[0], 2, -beam.deflection)
        ops.constraints("Penalty", 1e12, 1e12)
        ops.integrator("LoadControl", 1 / steps)
    else:
        for n in beam.pushed:
            ops.load(n, 0.0, -1 / len(beam.pushed))
        ops.constraints("Plain")
        ops.integrator("DisplacementControl", beam.pushed[0], 2, -beam.deflection / steps)
    go_on_unconverged = 5
    ops.test("NormUnbalance", beam.tolerance, most_iterations, go_on_unconverged)
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.algorithm("KrylovNewton", "-maxDim", dimension)
    ops.analysis("Static")

    curve = []
    while len(curve) < steps and ops.analyze(1) == 0:
        residual = ops.testNorm()[min(ops.testIter(), most_iterations) - 1]
        load = ops.getTime()
        if is_implex:
            ops.reactions()
            load = -ops.nodeReaction(beam.pushed[0], 2)
        curve.append((-ops.nodeDisp(beam.pushed[0], 2), load, residual <= beam.tolerance))
    return {"curve": curve}


def main():
    peer, problem = sys.argv[1:]
    make = {"P1": problems.Cantilever, "P2": problems.notched_beam, "P3": problems.reinforced_beam}
    driver = {"CalculiX": calculix, "Kratos": kratos, "OOFEM": oofem, "OpenSees": opensees}[peer]
    clock = {}
    answer = driver(make[problem](), lambda: clock.update(preparation=time.process_time()))
    Path("answer.json").write_text(json.dumps(answer | clock))


if __name__ == "__main__":
    main()
