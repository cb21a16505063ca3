#include "sparse/largest.h"

#include <math.h>
#include <string.h>

enum {
    NONE = -1
};

typedef struct step {
    int32_t source;
    int32_t tried;  /* entries of its line */
    int32_t target; /* through which the path goes on */
} step;

typedef struct target_state {
    int32_t source;
    int32_t seen_in; /* the last round that met it */
} target_state;

typedef struct matcher {
    bm_run *run;
    const bimatch_graph *lines;
    target_state *targets;
    uint8_t *looked_ahead; /* by source: none of its targets is free */
    step *path;
    int32_t round;
} matcher;

static inline bool is_edge(const matcher *m, const bm_row *line, int64_t entry) {
    const void *weight = bm_row_weight(line, entry);
    bimatch_type type = m->lines->type;
    return weight && (bm_type_is_integer(type) || !isinf(bm_load_real(type, weight)));
}

static int32_t free_target(matcher *m, int32_t source) {
    if (m->looked_ahead[source])
        return NONE;
    bm_row line = bm_graph_row(m->lines, source);
    bm_poll(m->run, line.length);
    for (int64_t entry = 0; entry < line.length; entry++) {
        int32_t target = (int32_t)bm_row_column(&line, entry);
        if (m->targets[target].source == NONE && is_edge(m, &line, entry))
            return target;
    }
    m->looked_ahead[source] = true;
    return NONE;
}

/* Rounds take the edges in alternate directions, so that no part of a line is always last. */
static int32_t unseen_target(const matcher *m, step *last) {
    bm_row line = bm_graph_row(m->lines, last->source);
    while (last->tried < line.length) {
        int64_t entry = m->round % 2 ? last->tried : line.length - 1 - last->tried;
        int32_t target = (int32_t)bm_row_column(&line, entry);
        last->tried++;
        if (m->targets[target].seen_in != m->round && is_edge(m, &line, entry))
            return target;
    }
    return NONE;
}

static bool match(matcher *m, int32_t root) {
    m->path[0] = (step){root, 0, NONE};
    for (int32_t depth = 0; depth >= 0 && bm_poll(m->run, 8);) {
        step *last = &m->path[depth];
        last->target = free_target(m, last->source);
        if (last->target != NONE) {
            for (; depth >= 0; depth--)
                m->targets[m->path[depth].target].source = m->path[depth].source;
            return true;
        }
        last->target = unseen_target(m, last);
        if (last->target == NONE) {
            depth--;
            continue;
        }
        m->targets[last->target].seen_in = m->round;
        m->path[++depth] = (step){m->targets[last->target].source, 0, NONE};
    }
    return false;
}

/* Returns how many sources stay in `waiting`. The last round marks all that they reach. */
static int32_t match_all(matcher *m, int32_t *waiting) {
    int32_t count = 0;
    for (int32_t source = 0; source < m->lines->nodes[BIMATCH_ROWS] && bm_ok(m->run); source++) {
        int32_t target = free_target(m, source);
        if (target == NONE)
            waiting[count++] = source;
        else
            m->targets[target].source = source;
    }
    for (int32_t before = NONE; count != before && bm_ok(m->run);) {
        before = count;
        count = 0;
        m->round++;
        for (int32_t at = 0; at < before; at++)
            if (!match(m, waiting[at]))
                waiting[count++] = waiting[at];
    }
    return count;
}

/* Leaves marked only what one free source reaches, and puts that source first. */
static void narrow_to_one(matcher *m, int32_t *waiting, int32_t count) {
    for (int32_t at = 1; at < count; at++)
        if (bm_graph_row(m->lines, waiting[at]).length < bm_graph_row(m->lines, waiting[0]).length)
            waiting[0] = waiting[at];
    m->round++;
    match(m, waiting[0]);
}

int32_t bm_split_crowded(bm_run *run, const bimatch_graph *lines, bool one_failure,
                         uint8_t *roomy_sources, uint8_t *crowded_targets) {
    const int64_t sources = lines->nodes[BIMATCH_ROWS];
    const int64_t targets = lines->nodes[BIMATCH_COLUMNS];
    bm_pool pool = {0};
    matcher m = {.run = run, .lines = lines};
    m.targets = BM_NEW(run, &pool, target_state, targets);
    m.looked_ahead = BM_NEW_ZEROED(run, &pool, uint8_t, sources);
    m.path = BM_NEW(run, &pool, step, sources);
    int32_t *waiting = BM_NEW(run, &pool, int32_t, sources);
    int32_t left = 0;
    if (waiting) {
        for (int64_t target = 0; target < targets; target++)
            m.targets[target] = (target_state){NONE, 0};
        left = match_all(&m, waiting);
        if (one_failure && left > 0) {
            narrow_to_one(&m, waiting, left);
            left = 1;
        }
        memset(roomy_sources, true, (size_t)sources);
        for (int32_t at = 0; at < left; at++)
            roomy_sources[waiting[at]] = false;
        for (int64_t target = 0; target < targets && bm_ok(run); target++) {
            crowded_targets[target] = m.targets[target].seen_in == m.round;
            if (crowded_targets[target])
                roomy_sources[m.targets[target].source] = false;
        }
    }
    bm_pool_release(run, &pool);
    return left;
}
