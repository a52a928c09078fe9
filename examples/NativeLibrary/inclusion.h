/* Steady conduction through a unit square with a round inclusion: u = 1 on the left, u = 0 on the right, insulated above
 * and below. Any thread may call any function, and threads may share a solution. Do not unload the library. */
#ifndef INCLUSION_H
#define INCLUSION_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum inclusion_status {
    INCLUSION_OK = 0,
    INCLUSION_BAD_ARGUMENT = 1,    /* a null pointer, a number out of range, or a point outside the square */
    INCLUSION_INVALID_PROBLEM = 2, /* such as a conductivity that is not positive */
    INCLUSION_UNRESOLVED = 3,      /* the mesh misses the inclusion: use more cells */
    INCLUSION_NOT_SOLVED = 4,      /* no linear solver reached its tolerance */
    INCLUSION_OUT_OF_MEMORY = 5,
    INCLUSION_INTERNAL = 6
} inclusion_status;

typedef struct inclusion_plate {
    double x, y, radius;    /* the inclusion */
    double inside, outside; /* the conductivities */
} inclusion_plate;

typedef struct inclusion_solution inclusion_solution;

/* Solves on cells x cells squares at an order from 1 to 4. On failure *solution is NULL. */
inclusion_status inclusion_solve(const inclusion_plate *plate, int cells, int order, inclusion_solution **solution);

/* u at a point. */
inclusion_status inclusion_value(const inclusion_solution *solution, double x, double y, double *value);

/* Minus the conductivity times the gradient of u. */
inclusion_status inclusion_flux(const inclusion_solution *solution, double x, double y, double flux[2]);

/* The heat that crosses the square. */
inclusion_status inclusion_conductance(const inclusion_solution *solution, double *conductance);

/* Reasons to doubt the solution, one to a line. *length is the size of the whole text in bytes, so 0 means there are none. */
inclusion_status inclusion_warnings(const inclusion_solution *solution, char *buffer, size_t size, size_t *length);

/* Releases a solution, once. NULL is allowed. */
void inclusion_free(inclusion_solution *solution);

/* The cause of this thread's latest failure. Returns the size of the whole text in bytes.
 * Text is UTF-8, cut to fit and always closed with a zero. A NULL buffer asks for the size alone. */
size_t inclusion_last_error(char *buffer, size_t size);

/* How many doubles the kernels work on at once. */
int inclusion_vector_lanes(void);

#ifdef __cplusplus
}
#endif

#endif
