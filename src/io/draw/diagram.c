/* A binary diagram as the textbooks draw it: a rank for each variable and the leaves at the foot.
 */
#include "io/draw/pictures.h"

enum {
    MOST_NODES = 1000,
    /* In a larger diagram, the edges to the leaf for no pair would hide all the others. */
    MOST_NODES_WITH_EMPTY_LEAF = 40,
    LEVELS = 2 * BM_MAX_INDEX_BITS + 1
};

typedef struct drawing {
    bm_output *output;
    const bm_binary *diagram;
    int32_t *numbers; /* by node: its place in `nodes` plus 1, or 0 if it is not reached */
    bm_node *nodes;
    int32_t count;
    bool is_used[LEVELS];
    int ranks[LEVELS];
    bool hides_empty_leaf;
} drawing;

static int level_of(const drawing *state, bm_node node) {
    return bm_level(state->diagram->store, node);
}

static void gather(drawing *state, bm_node node) {
    if (state->numbers[node] != 0)
        return;
    state->nodes[state->count++] = node;
    state->numbers[node] = state->count;
    state->is_used[level_of(state, node)] = true;
    for (int value = 0; value < 2 && level_of(state, node) > 0; value++)
        gather(state, bm_binary_child(state->diagram, node, value));
}

static bool is_hidden(const drawing *state, bm_node node) {
    return node == BM_NONE && state->hides_empty_leaf;
}

static const char *empty_label(const drawing *state) {
    return state->diagram->weighted ? "none" : "0";
}

static void put_leaf(const drawing *state, bm_node leaf) {
    char text[BIMATCH_TEXT_SIZE];
    const char *label = leaf == BM_ALL ? "1" : empty_label(state);
    if (leaf > BM_ALL)
        label = bm_number_text(bm_binary_value(state->diagram, leaf), text);
    bm_put_format(state->output,
                  "    n%d [label=\"%s\", shape=box, fixedsize=false, fillcolor=%s];\n",
                  state->numbers[leaf], label, leaf == BM_NONE ? "white" : "gray90");
}

/* x1 is the most significant bit of x. */
static void put_branch(const drawing *state, bm_node node, int level) {
    bimatch_side side = bm_binary_side(level);
    bm_put_format(state->output, "    n%d [label=\"%c%d\", fillcolor=\"%s\"];\n",
                  state->numbers[node], side == BIMATCH_ROWS ? 'x' : 'y',
                  state->diagram->bits[side] - bm_binary_bit(level),
                  side == BIMATCH_ROWS ? BM_ROW_COLOUR : BM_COLUMN_COLOUR);
}

static void put_rank(const drawing *state, int level) {
    bm_put(state->output, "  {\n    rank=same;\n");
    for (int32_t at = 0; at < state->count; at++) {
        bm_node node = state->nodes[at];
        if (level_of(state, node) != level || is_hidden(state, node))
            continue;
        if (level == 0)
            put_leaf(state, node);
        else
            put_branch(state, node, level);
    }
    bm_put(state->output, "  }\n");
}

/* An edge is as long as the ranks it passes, which keeps the variables in their order. */
static void put_edges(const drawing *state, bm_node node) {
    int level = level_of(state, node);
    for (int value = 0; value < 2 && level > 0; value++) {
        bm_node child = bm_binary_child(state->diagram, node, value);
        if (!is_hidden(state, child))
            bm_put_format(state->output, "  n%d -> n%d [style=%s, minlen=%d%s];\n",
                          state->numbers[node], state->numbers[child], value ? "solid" : "dashed",
                          state->ranks[level] - state->ranks[level_of(state, child)],
                          child == BM_NONE ? ", color=gray60" : "");
    }
}

static void put_heading(const drawing *state, const char *name) {
    bm_put_format(state->output, "digraph %s {\n  label=\"%s(x, y)", name, name);
    if (state->hides_empty_leaf)
        bm_put_format(state->output, "\\nedges to the leaf '%s' are left out", empty_label(state));
    bm_put(state->output,
           "\";\n"
           "  graph [labelloc=t, fontname=Helvetica, ranksep=0.35, nodesep=0.3, pad=0.1];\n"
           "  node [shape=circle, style=filled, fixedsize=true, width=0.42, height=0.42,\n"
           "        margin=\"0.06,0\", fontname=Helvetica, fontsize=12];\n"
           "  edge [arrowsize=0.6];\n");
}

static bool put_diagram(drawing *state, const char *name) {
    gather(state, state->diagram->root);
    if (state->count > MOST_NODES)
        return bm_fail(state->output->run, BIMATCH_BAD_INPUT,
                       "the diagram of %s has %d nodes, and a picture takes at most %d", name,
                       state->count, MOST_NODES);
    state->hides_empty_leaf =
        state->count > MOST_NODES_WITH_EMPTY_LEAF && state->numbers[BM_NONE] != 0;
    for (int level = 1; level < LEVELS; level++)
        state->ranks[level] = state->ranks[level - 1] + state->is_used[level];
    put_heading(state, name);
    for (int level = LEVELS - 1; level >= 0; level--)
        if (state->is_used[level])
            put_rank(state, level);
    for (int32_t at = 0; at < state->count; at++)
        put_edges(state, state->nodes[at]);
    bm_put(state->output, "}\n");
    return bm_ok(state->output->run);
}

bool bm_draw_diagram(bm_output *output, const bm_binary *diagram, const char *name) {
    uint32_t issued = diagram->store->nodes_issued;
    drawing state = {.output = output, .diagram = diagram};
    state.numbers = BM_NEW_ZEROED(output->run, &output->pool, int32_t, issued);
    state.nodes = BM_NEW(output->run, &output->pool, bm_node, issued);
    return state.numbers && state.nodes && put_diagram(&state, name);
}
