/* Doubles, which also serve for integers that they hold exactly. */
#include "paths/real.h"
#include "kernels/shortlist.h"

typedef bm_shortlist shortlist;

#include "capacity/sizes.inc"

enum {
    CELLS_WORTH_A_KERNEL = 64
};

static bool select_by_kernel(const solver *s, const bm_row *line, int32_t tie, const value *prices,
                             shortlist *list) {
    if (line->columns || line->length < CELLS_WORTH_A_KERNEL)
        return false;
    bm_line cells = {.cells = line->weights,
                     .type = s->lines->type,
                     .count = (int32_t)line->length,
                     .factor = s->factor,
                     .prices = prices,
                     .first_tie = tie};
    if (line->missing || line->stride != (ptrdiff_t)bm_type_size(cells.type) ||
        s->plan->scale != 1) {
        for (int64_t entry = 0; entry < line->length; entry++)
            s->line_costs[entry] = entry_cost(s, line, entry);
        cells.cells = s->line_costs;
        cells.type = BIMATCH_FLOAT64;
        cells.factor = 1;
    }
    cells.readable_bytes = (size_t)cells.count * bm_type_size(cells.type);
    return s->plan->kernels->shortlist(&cells, s->kernel_scratch, list);
}

bool bm_capacity_solve_real(bm_run *run, const bm_plan *plan, const bimatch_graph *lines,
                            bimatch_result *result) {
    return solve_with_capacities(run, plan, lines, result);
}
