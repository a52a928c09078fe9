"""Runs FANS on a cube of byte labels, for one load case to 1e-8:  fans.py FILE SIDE ELEMENT BETA..."""
import json
import pathlib
import re
import subprocess
import sys
import tempfile

import h5py
import numpy

path, side, element = sys.argv[1], int(sys.argv[2]), sys.argv[3]
betas = [float(text) for text in sys.argv[4:]]
settings = {
    "problem_type": "thermal",
    "microstructure": {"filepath": "cube.h5", "datasetname": "/cube/labels", "L": [1.0, 1.0, 1.0]},
    "materials": [{
        "matmodel": "LinearThermalIsotropic",
        "phases": list(range(len(betas))),
        "material_properties": {"conductivity": betas},
    }],
    "macroscale_loading": [[[1.0, 0.0, 0.0]]],
    "FE_type": element,
    "method": "cg",
    "n_it": 2000,
    "error_parameters": {"type": "relative", "measure": "L2", "tolerance": 1e-8},
    "results": ["stress_average"],
}
with tempfile.TemporaryDirectory() as name:
    folder = pathlib.Path(name)
    with h5py.File(folder / "cube.h5", "w") as store:
        store["cube/labels"] = numpy.fromfile(path, numpy.uint8).reshape(side, side, side)
        store["cube/labels"].attrs["permute_order"] = "zyx"
    (folder / "cube.json").write_text(json.dumps(settings))
    program = pathlib.Path(sys.prefix, "bin", "FANS")
    log = subprocess.run([program, "cube.json", "result.h5"], cwd=folder, check=True, capture_output=True).stdout.decode()


def after(label):
    return float(re.search(label + r"[ .(]+([-+.\de]+)", log).group(1))


print(json.dumps({"total_s": after("Total Time"), "xx": after("Effective Stress")}))
