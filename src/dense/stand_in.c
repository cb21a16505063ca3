#include "dense/stand_in.h"

#include <math.h>

enum {
    PROBES = 64
};

double bm_likely_stand_in(const bm_problem *problem) {
    const bimatch_graph *graph = problem->graph;
    double highest = -INFINITY;
    int ties = 0;
    uint64_t state = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        int64_t place[2];
        for (int side = 0; side < 2; side++) {
            state = state * 6364136223846793005U + 1442695040888963407U;
            place[side] = (int64_t)((state >> 32) * (uint64_t)graph->nodes[side] >> 32);
        }
        const void *weight = bm_graph_find(graph, place[0], place[1]);
        double cost = weight ? -problem->sign * bm_load_real(graph->type, weight) : INFINITY;
        ties = cost > highest ? 1 : ties + (cost == highest);
        highest = fmax(highest, cost);
    }
    return ties > PROBES / 2 && highest > -INFINITY ? highest : INFINITY;
}
