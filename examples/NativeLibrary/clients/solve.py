"""Usage: solve.py LIBRARY [cells [inside [order]]]. The exit code is the status."""
import sys
from ctypes import CDLL, POINTER, Structure, byref, c_char_p, c_double, c_int, c_size_t, c_void_p, create_string_buffer
from pathlib import Path


class Plate(Structure):
    _fields_ = [(name, c_double) for name in ("x", "y", "radius", "inside", "outside")]


library = CDLL(str(Path(sys.argv[1]).resolve()))
library.inclusion_solve.argtypes = [POINTER(Plate), c_int, c_int, POINTER(c_void_p)]
library.inclusion_value.argtypes = [c_void_p, c_double, c_double, POINTER(c_double)]
library.inclusion_flux.argtypes = [c_void_p, c_double, c_double, POINTER(c_double)]
library.inclusion_conductance.argtypes = [c_void_p, POINTER(c_double)]
library.inclusion_warnings.argtypes = [c_void_p, c_char_p, c_size_t, POINTER(c_size_t)]
library.inclusion_free.argtypes, library.inclusion_free.restype = [c_void_p], None
library.inclusion_last_error.argtypes, library.inclusion_last_error.restype = [c_char_p, c_size_t], c_size_t


def check(status):
    if status != 0:
        message = create_string_buffer(library.inclusion_last_error(None, 0) + 1)
        library.inclusion_last_error(message, len(message))
        print(message.value.decode(), file=sys.stderr)
        sys.exit(status)


given = sys.argv[2:]
cells, inside, order = given + ["64", "10", "1"][len(given):]
solution, conductance, value, flux = c_void_p(), c_double(), c_double(), (c_double * 2)()
warnings, length = create_string_buffer(1024), c_size_t()

check(library.inclusion_solve(Plate(0.5, 0.5, 0.25, float(inside), 1), int(cells), int(order), byref(solution)))
check(library.inclusion_conductance(solution, byref(conductance)))
check(library.inclusion_value(solution, 0.3, 0.6, byref(value)))
check(library.inclusion_flux(solution, 0.3, 0.6, flux))
check(library.inclusion_warnings(solution, warnings, len(warnings), byref(length)))
library.inclusion_free(solution)

if length.value > 0:
    print(warnings.value.decode(), file=sys.stderr)

print(f"conductance {conductance.value}\nvalue {value.value}\nflux_x {flux[0]}\nflux_y {flux[1]}\nlanes {library.inclusion_vector_lanes()}")
