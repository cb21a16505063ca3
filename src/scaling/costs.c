#include "scaling/state.h"

#include <math.h>
#include <stdlib.h>

enum {
    SAMPLED_ROWS = 255,
    SAMPLED_ARCS = 5 /* the best of each row */
};

static int64_t first_integer(const bimatch_graph *lines) {
    for (int64_t row = 0; row < lines->nodes[BIMATCH_ROWS]; row++) {
        bm_row line = bm_graph_row(lines, row);
        const void *weight = line.length > 0 ? bm_row_weight(&line, 0) : NULL;
        if (weight)
            return bm_load_integer(lines->type, weight);
    }
    return 0;
}

/* A weight, unless it is small enough to need none or might be a lone stand-in for infinity. */
static int64_t choose_origin(const bimatch_graph *lines) {
    if (lines->type != BIMATCH_INT64)
        return 0;
    int64_t origin = first_integer(lines);
    bm_row last = bm_graph_row(lines, lines->nodes[BIMATCH_ROWS] - 1);
    for (int64_t entry = 0; entry < last.length; entry++) {
        const int64_t *weight = bm_row_weight(&last, entry);
        if (weight && fabs((double)*weight) < fabs((double)origin))
            origin = *weight;
    }
    return fabs((double)origin) < 0x1p32 ? 0 : origin;
}

bm_cost_scale bm_cost_scale_for(const bm_part *part, double unit) {
    const bm_problem *problem = part->problem;
    bm_cost_scale scale = {choose_origin(part->lines), -problem->sign / unit, FAR};
    if (problem->size != BM_SIZE_ANY)
        return scale;
    bm_int128 origin = (bm_int128)problem->sign * scale.origin;
    double gain = problem->exact ? (double)(bm_integer_of(problem->threshold) - origin)
                                 : problem->threshold.real - (double)origin;
    scale.limit = bm_clamped(-gain / unit);
    return scale;
}

void bm_read_costs(const bm_cost_scale *scale, bimatch_type type, const bm_row *line,
                   double *restrict costs) {
    if (line->columns && type == BIMATCH_INT64 && scale->origin == 0)
        for (int64_t entry = 0; entry < line->length; entry++)
            costs[entry] = (double)((const int64_t *)line->weights)[entry] * scale->factor;
    else if (line->columns && type == BIMATCH_FLOAT64)
        for (int64_t entry = 0; entry < line->length; entry++)
            costs[entry] = bm_real_cost(scale, ((const double *)line->weights)[entry]);
    else
        for (int64_t entry = 0; entry < line->length; entry++)
            costs[entry] = bm_cost_at(scale, type, bm_row_weight(line, entry));
}

double bm_cost_range(bm_auction_state *a) {
    double range = 0;
    for (int32_t source = 0; source < a->sources && bm_ok(a->run); source++) {
        if (!a->part->has_source[source])
            continue;
        bm_row line = bm_graph_row(a->part->lines, source);
        bm_read_costs(&a->scale, a->part->lines->type, &line, a->line);
        for (int64_t entry = 0; entry < line.length; entry++)
            if (a->line[entry] < FAR)
                range = bm_greater(range, a->line[entry] - a->least_costs[source]);
        if (a->scale.limit < FAR)
            range = bm_greater(range, a->scale.limit - a->least_costs[source]);
        bm_poll(a->run, line.length + 1);
    }
    return range;
}

static int compare_reals(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

double bm_sorted_median(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_reals);
    return count > 0 ? values[count / 2] : 0;
}

/* The gap is the mean step among the row's best arcs; through ties, the step to its next cost,
 * shared among them. Costs are halved, which keeps their differences finite. */
static bm_cost_sample sample_row(const bm_part *part, const bm_cost_scale *scale, int64_t row) {
    const bimatch_type type = part->lines->type;
    bm_row line = bm_graph_row(part->lines, row);
    double best[SAMPLED_ARCS] = {0};
    double above_least = INFINITY;
    int count = 0;
    for (int64_t entry = 0; entry < line.length; entry++) {
        const void *weight = bm_row_weight(&line, entry);
        if (!weight || isinf(bm_load_real(type, weight)))
            continue;
        double cost = bm_type_is_integer(type)
                          ? bm_integer_cost(scale, bm_load_integer(type, weight))
                          : bm_load_real(type, weight) * scale->factor;
        if (fabs(scale->limit) < DEAREST)
            cost = bm_lesser(cost, scale->limit);
        if (count > 0 && cost != best[0])
            above_least = bm_lesser(above_least, bm_greater(cost, best[0]));
        for (int at = 0; at < count; at++) {
            double lower = bm_lesser(best[at], cost);
            cost = bm_greater(best[at], cost);
            best[at] = lower;
        }
        if (count < SAMPLED_ARCS)
            best[count++] = cost;
    }
    double step = isinf(above_least) ? 0 : (above_least - best[0]) * 2;
    if (count > 1 && best[0] == best[count - 1])
        return (bm_cost_sample){step / SAMPLED_ARCS, step, true};
    return (bm_cost_sample){count > 1 ? (best[count - 1] - best[0]) / (count - 1) * 2 : 0, step,
                            false};
}

bm_cost_sample bm_sample_costs(bm_run *run, const bm_part *part) {
    const int64_t rows = part->lines->nodes[BIMATCH_ROWS];
    const int64_t samples = BM_MIN(rows, SAMPLED_ROWS);
    const bm_cost_scale scale = bm_cost_scale_for(part, 2);
    double gaps[SAMPLED_ROWS];
    double step = 0;
    size_t count = 0;
    int64_t tied_rows = 0;
    for (int64_t at = 0; at < samples && bm_ok(run); at++) {
        int64_t row = at * rows / samples;
        bm_cost_sample seen = sample_row(part, &scale, row);
        if (seen.gap > 0) {
            step = count == 0 ? seen.step : bm_lesser(step, seen.step);
            gaps[count++] = seen.gap;
        }
        tied_rows += seen.heavy_ties;
        bm_poll(run, bm_graph_row(part->lines, row).length);
    }
    return (bm_cost_sample){bm_sorted_median(gaps, count), step, 2 * tied_rows > samples};
}
