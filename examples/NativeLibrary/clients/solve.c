/* Usage: solve [cells [inside [radius]]]. The exit code is the status. */
#include <stdio.h>
#include <stdlib.h>

#include "inclusion.h"

static void check(inclusion_status status)
{
    if (status != INCLUSION_OK) {
        char message[512];
        inclusion_last_error(message, sizeof message);
        fprintf(stderr, "%s\n", message);
        exit(status);
    }
}

int main(int argc, char **argv)
{
    int cells = argc > 1 ? atoi(argv[1]) : 64;
    inclusion_plate plate = {.x = 0.5, .y = 0.5, .radius = argc > 3 ? atof(argv[3]) : 0.25, .inside = argc > 2 ? atof(argv[2]) : 10, .outside = 1};
    inclusion_solution *solution;
    double conductance, value, flux[2];
    char warnings[1024];
    size_t length;

    check(inclusion_solve(&plate, cells, 1, &solution));
    check(inclusion_conductance(solution, &conductance));
    check(inclusion_value(solution, 0.3, 0.6, &value));
    check(inclusion_flux(solution, 0.3, 0.6, flux));
    check(inclusion_warnings(solution, warnings, sizeof warnings, &length));
    inclusion_free(solution);

    if (length > 0) {
        fprintf(stderr, "%s\n", warnings);
    }

    printf("conductance %.17g\nvalue %.17g\nflux_x %.17g\nflux_y %.17g\nlanes %d\n", conductance, value, flux[0], flux[1], inclusion_vector_lanes());
    return 0;
}
