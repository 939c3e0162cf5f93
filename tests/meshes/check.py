"""Meshes with Gmsh, analyses with ferrocrete, and reads the results with meshio and VTK.

run.sh installs these and calls this with the path of the binary.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import gmsh
import meshio
import numpy as np
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

BINARY = sys.argv.pop(1)
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "gmsh"
FORMATS = [(2.2, False), (2.2, True), (4.1, False), (4.1, True)]

# meshio 5.3 knows the 15-node wedge, but its table of dimensions lacks it.
meshio._mesh.topological_dimension.setdefault("wedge15", 3)

# A block that is stretched along x by a thousandth, and free to contract.
SIDES = (300, 200, 100)
BLOCK = """
format = 1
mesh.file = "{file}"
materials.block = {{ type = "elastic", modulus = 30e3, poisson_ratio = 0.2 }}
parts = [{{ type = "solid", cells = "block", material = "block" }}]
supports = [
  {{ nodes = {{ x = 0 }}, fixed = "x" }},
  {{ nodes = {{ y = 0 }}, fixed = "y" }},
  {{ nodes = {{ z = 0 }}, fixed = "z" }},
]
[[stages]]
solver.steps = 1
loads = [{{ type = "displacement", nodes = {{ x = 300 }}, direction = "x", value = 0.3 }}]
"""

# A cantilever along y of 2000 mm, with 10 kN down at its tip.
BEAM = """
format = 1
mesh.members = [{ points = [[0, 0, 0], [0, 2000, 0]], divisions = 4 }]
materials.block = { type = "elastic", modulus = 30e3, poisson_ratio = 0.2 }
parts = [{ type = "elastic_beam", width = 200, height = 300, planar = false, up = [0, 0, 1], material = "block" }]
supports = [{ nodes = { y = 0 }, fixed = ["x", "y", "z", "rx", "ry", "rz"] }]
stages = [{ solver.steps = 1, loads = [{ type = "force", point = [0, 2000, 0], direction = "z", value = -1e4 }] }]
"""

# A clamped strip along x of 1000 by 500 mm, with 10 N/mm down along its free end.
SHELL = """
format = 1
mesh.patches = [{{ x = [0, 1000], y = [0, 500], divisions = [4, 2], shape = "{shape}" }}]
materials.block = {{ type = "elastic", modulus = 30e3, poisson_ratio = 0 }}
parts = [{{ type = "shell", thickness = 100, layers = 3, material = "block" }}]
supports = [{{ nodes = {{ x = 0 }}, fixed = ["x", "y", "z", "rx", "ry", "rz"] }}]
stages = [{{ solver.steps = 1, loads = [{{ type = "edge", sides = {{ x = 1000 }}, value = [0, 0, -10] }}] }}]
"""

# A straight tendon with wobble, which is jacked to 100 kN at x = 0.
TENDON = """
format = 1
mesh.patches = [{ x = [0, 4000], y = [0, 200], divisions = [8, 1] }]
materials.block = { type = "elastic", modulus = 30e3, poisson_ratio = 0 }
materials.strand = { type = "steel", modulus = 195e3, yield_strength = 1640 }
parts = [{ type = "plane_stress", thickness = 200, material = "block" }]
supports = [{ nodes = { x = 0 }, fixed = "x" }, { point = [0, 0], fixed = "y" }]
stages = [{ solver.steps = 1, stress = "tendon" }]
[[reinforcement]]
name = "tendon"
type = "post_tensioned_tendon"
points = [[0, 100], [4000, 100]]
area = 100
force = 1e5
friction = 0.2
wobble = 1e-4
material = "strand"
"""

# For VTK's number of each solid: the kind of mesh, its order, and whether faces lack middle nodes.
SOLIDS = {
    10: ("tetra", 1, False),
    24: ("tetra", 2, False),
    13: ("wedge", 1, False),
    26: ("wedge", 2, True),
    12: ("hexahedron", 1, False),
    25: ("hexahedron", 2, True),
    29: ("hexahedron", 2, False),
}


def ferrocrete(*arguments):
    done = subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True, timeout=300)
    if done.returncode != 0:
        raise AssertionError(f"exit status {done.returncode}: {done.stderr}")
    return done.stdout


def save(path, version=4.1, is_binary=False):
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", is_binary)
    gmsh.write(str(path))


def mesh_block(kind, order, is_incomplete):
    gmsh.clear()
    geometry = gmsh.model.occ
    base = geometry.addRectangle(0, 0, 0, *SIDES[:2])
    layers = {} if kind == "tetra" else {"numElements": [2], "recombine": True}
    geometry.extrude([(2, base)], 0, 0, SIDES[2], **layers)
    geometry.synchronize()
    if kind == "hexahedron":
        gmsh.model.mesh.setTransfiniteSurface(base)
        gmsh.model.mesh.setRecombine(2, base)
    gmsh.model.addPhysicalGroup(3, [1], name="block")
    gmsh.model.mesh.setSize(gmsh.model.getEntities(0), 100)
    gmsh.option.setNumber("Mesh.ElementOrder", order)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", is_incomplete)
    gmsh.model.mesh.generate(3)


def group_sizes():
    """The number of elements that Gmsh has in each physical group."""
    sizes = {}
    for dimension, group in gmsh.model.getPhysicalGroups():
        entities = gmsh.model.getEntitiesForPhysicalGroup(dimension, group)
        blocks = (tags for entity in entities for tags in gmsh.model.mesh.getElements(dimension, entity)[1])
        sizes[gmsh.model.getPhysicalName(dimension, group)] = sum(map(len, blocks))
    return sizes


class Checks(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        gmsh.initialize(readConfigFiles=False)
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Terminal", 0)

    def analyse(self, model):
        """Returns the summary and VTK's grid at the peak, which meshio must read alike."""
        out = self.folder / "results"
        ferrocrete("run", model, "--out", out, "--vtu-every", 1000, "--threads", 1)
        summary = json.loads((out / "summary.json").read_text())
        (collection,) = out.glob("*.pvd")
        entry = ElementTree.parse(collection).find(f".//DataSet[@timestep='{summary['peak_step']}']")
        path = out / entry.get("file")
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(path))
        reader.Update()
        grid, other = reader.GetOutput(), meshio.read(path)

        assert_allclose(other.points, vtk_to_numpy(grid.GetPoints().GetData()))
        self.assertEqual(sum(map(len, other.cells)), grid.GetNumberOfCells())
        for name, values in other.point_data.items():
            assert_allclose(values, vtk_to_numpy(grid.GetPointData().GetArray(name)))
        for name, blocks in other.cell_data.items():
            values = vtk_to_numpy(grid.GetCellData().GetArray(name))
            assert_allclose(np.concatenate(blocks).ravel(), values.ravel())
        return summary, grid

    def arrays(self, text):
        """The arrays of a model's points and cells by name, with each cell's `centre` and `type`."""
        model = self.folder / "model.toml"
        model.write_text(text)
        _, grid = self.analyse(model)
        centres = vtkCellCenters()
        centres.SetInputData(grid)
        centres.Update()
        found = {
            "position": vtk_to_numpy(grid.GetPoints().GetData()),
            "centre": vtk_to_numpy(centres.GetOutput().GetPoints().GetData()),
            "type": np.array([grid.GetCellType(cell) for cell in range(grid.GetNumberOfCells())]),
        }
        for data, count in [(grid.GetPointData(), len(found["position"])), (grid.GetCellData(), len(found["type"]))]:
            for array in map(data.GetArray, range(data.GetNumberOfArrays())):
                values = found[array.GetName()] = vtk_to_numpy(array).copy()
                self.assertTrue(len(values) == count and np.isfinite(values).all(), array.GetName())
        return found

    def test_beam_arrays_follow_statics(self):
        found = self.arrays(BEAM)
        lever = 2000 - found["centre"][:, 1]
        self.assertEqual(set(found["type"]), {3})
        assert_allclose(found["local_x"], [[0, 1, 0]] * 4, atol=1e-6)
        assert_allclose(np.hypot(found["My"], found["Mz"]), 1e4 * lever, rtol=1e-5)
        assert_allclose(np.hypot(found["Vy"], found["Vz"]), 1e4, rtol=1e-5)
        for name, shift in [("beam_start", 250), ("beam_end", -250)]:
            assert_allclose(np.linalg.norm(found[name][:, 4:], axis=1), 1e4 * (lever + shift), rtol=1e-5, atol=1)
        # The tip turns by P L² / 2 E I.
        tip, root = found["position"][:, 1].argmax(), found["position"][:, 1].argmin()
        assert_allclose(found["rotation"][tip], [-1e4 * 2000**2 / (2 * 30e3 * 450e6), 0, 0], rtol=1e-5, atol=1e-12)
        assert_allclose(found["reaction_moment"][root], [2e7, 0, 0], rtol=1e-5, atol=1)

    def test_shell_arrays_follow_statics(self):
        for shape, number in [("quad4", 9), ("quad8", 23), ("quad9", 28)]:
            with self.subTest(shape):
                found = self.arrays(SHELL.format(shape=shape))
                moment = 10 * (1000 - found["centre"][:, 0])
                self.assertEqual(set(found["type"]), {number})
                assert_allclose(found["local_z"], [[0, 0, 1]] * 8, atol=1e-6)
                assert_allclose(found["mxx"], moment, rtol=1e-3)
                assert_allclose(abs(found["vx"]), 10, rtol=1e-3)
                assert_allclose(found["stress_top"][:, 0], 6 * moment / 100**2, rtol=1e-3)
                assert_allclose(found["stress_bottom"][:, 0], -6 * moment / 100**2, rtol=1e-3)

    def test_tendon_force_falls_by_friction(self):
        found = self.arrays(TENDON)
        is_tendon = found["reinforcement"] == 1
        self.assertEqual(set(found["type"][is_tendon]), {3})
        expected = 1e5 * np.exp(-0.2 * 1e-4 * found["centre"][:, 0]) * is_tendon
        assert_allclose(found["tendon_force"], expected, rtol=5e-3)
        assert_allclose(found["bar_stress"], expected / 100, rtol=5e-3)

    def test_beam_fails_at_one_load_in_every_format(self):
        gmsh.open(str(EXAMPLE / "beam.geo"))
        gmsh.model.mesh.generate(2)
        model = shutil.copy(EXAMPLE / "beam.toml", self.folder)
        peaks = []
        for version, is_binary in FORMATS:
            save(self.folder / "beam.msh", version, is_binary)
            found = json.loads(ferrocrete("mesh", self.folder / "beam.msh"))
            self.assertEqual(found["format"], f"gmsh {version} {'binary' if is_binary else 'ascii'}")
            self.assertEqual(found["nodes"], len(gmsh.model.mesh.getNodes()[0]))
            self.assertEqual(found["sets"], group_sizes())

            summary, grid = self.analyse(model)
            self.assertEqual(summary["unconverged_steps"], 0)
            cells = grid.GetCellData()
            self.assertGreater(cells.GetArray("crack_width").GetRange()[1], 0.1)
            assert_allclose(cells.GetArray("bar_stress").GetRange()[1], 550, rtol=0.01)
            peaks.append(summary["peak_load"])
            print(f"{found['format']}: peak load {peaks[-1]:.0f} N, {summary['stop_reason']}")
        # Text keeps 16 digits of a coordinate, and cracking magnifies the difference.
        assert_allclose(peaks, peaks[0], rtol=0.01)
        # The plastic moment with a rectangular stress block, over a shear span of 1200 mm.
        force = 402 * 550
        assert_allclose(peaks, 2 * force * (260 - force / (2 * 200 * 38)) / 1200, rtol=0.15)

    def test_solids_keep_their_shape_from_gmsh_to_vtk(self):
        model = self.folder / "block.toml"
        for number, options in SOLIDS.items():
            mesh_block(*options)
            for file in ["block.msh", "block.inp"]:
                with self.subTest(solid=options, file=file):
                    save(self.folder / file)
                    model.write_text(BLOCK.format(file=file))
                    summary, grid = self.analyse(model)
                    assert_allclose(summary["peak_load"], 30 * SIDES[1] * SIDES[2], rtol=1e-6)
                    self.check_cells(grid, number)

    def check_cells(self, grid, number):
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))
        self.assertGreater(volumes.min(), 0)
        assert_allclose(volumes.sum(), np.prod(SIDES), rtol=1e-6)

        cell = vtkGenericCell()
        for index in range(grid.GetNumberOfCells()):
            grid.GetCell(index, cell)
            self.assertEqual(cell.GetCellType(), number)
            # Each cell is an affine image of VTK's own, if its nodes are in VTK's order.
            natural = np.reshape(cell.GetParametricCoords(), (-1, 3))
            natural = np.column_stack([natural, np.ones(len(natural))])
            points = vtk_to_numpy(cell.GetPoints().GetData())
            assert_allclose(natural @ np.linalg.lstsq(natural, points)[0], points, atol=1e-4)

    def test_options_of_gmsh_change_no_set(self):
        mesh_block("tetra", 2, False)
        gmsh.model.addPhysicalGroup(3, [1], name="the same again")
        gmsh.model.addPhysicalGroup(2, [1, 2], name="faces")
        expected = group_sizes()
        for option in ["SaveParametric", "Partitions", "SaveAll"]:
            if option == "Partitions":
                gmsh.model.mesh.partition(3)
            else:
                gmsh.option.setNumber(f"Mesh.{option}", 1)
            # In version 2.2, SaveAll drops the groups.
            for version, is_binary in FORMATS[2 if option == "SaveAll" else 0 :]:
                with self.subTest(option=option, version=version, is_binary=is_binary):
                    save(self.folder / "block.msh", version, is_binary)
                    found = json.loads(ferrocrete("mesh", self.folder / "block.msh"))["sets"]
                    self.assertEqual({name: found.get(name) for name in expected}, expected)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"meshes: {max(result.testsRun - failed, 0)} passed, {failed} failed")
    sys.exit(failed > 0)
