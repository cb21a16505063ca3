/* Compiles `edge`, then `weight` on the edges, and reports the first fault or limit. */
#include "dd/planes.h"
#include "rule/arithmetic.h"
#include "rule/evaluate.h"
#include "rule/machine.h"

enum {
    SMALL_FACTOR_BITS = 9
};

/* A fault such as the overflow of x * y shows at a corner at once, long before in the diagrams. */
static bool check_corners(bm_run *run, const bm_rule *rule, const int64_t nodes[2]) {
    for (int corner = 0; nodes[0] > 0 && nodes[1] > 0 && corner < 4 && bm_ok(run); corner++)
        bm_check_pair(run, rule, corner & 2 ? nodes[0] - 1 : 0, corner & 1 ? nodes[1] - 1 : 0);
    return bm_ok(run);
}

static bool check_faults(const bm_machine *machine) {
    const bm_dd *dd = machine->circuit.dd;
    if (!bm_ok(dd->run) || machine->circuit.faults == BM_NONE)
        return bm_ok(dd->run);
    int64_t pair[2];
    bm_relation_example(dd, machine->circuit.faults, pair);
    return bm_check_pair(dd->run, machine->rule, pair[0], pair[1]) &&
           bm_fail(dd->run, BIMATCH_REJECTED,
                   "the diagrams of %s show a fault that the rule does not have",
                   machine->rule->source);
}

static uint64_t multiply_row(void *context, uint64_t columns, int64_t a[BM_TILE],
                             const int64_t b[BM_TILE]) {
    (void)context;
    for (int at = 0; at < BM_TILE; at++)
        a[at] *= b[at];
    return columns;
}

/* A weight that is a product of small factors is multiplied in the leaves, which spares the
 * diagrams of a multiplier. */
static bm_node compile_weight(bm_machine *machine) {
    bm_circuit *circuit = &machine->circuit;
    const bm_rule *rule = machine->rule;
    const bm_term *term = &rule->terms[rule->weight];
    if (term->kind == BM_TERM_SHARED)
        term = &rule->terms[term->operand[0]];
    bool is_product = term->kind == BM_TERM_MULTIPLY;
    bm_vector *a = bm_machine_run(machine, is_product ? term->operand[0] : rule->weight);
    bm_vector *b = bm_machine_run(machine, is_product ? term->operand[1] : BM_ZERO_TERM);
    if (is_product && BM_MAX(a->width, b->width) > SMALL_FACTOR_BITS) {
        machine->place = term->place;
        bm_vector_operate(circuit, BM_TERM_MULTIPLY, a, b, 0);
        is_product = false;
    }
    if (!bm_circuit_collect(circuit))
        return BM_NONE;
    machine->place = rule->weight_place;
    bm_vector_fit(circuit, a, 64);
    if (!check_faults(machine))
        return BM_NONE;
    const bm_planes operands[2] = {{a->bits, a->width}, {b->bits, b->width}};
    return bm_weights_of_planes(circuit->dd, circuit->care, operands,
                                is_product ? multiply_row : NULL, NULL);
}

static void compile(bm_machine *machine, bm_diagrams *diagrams) {
    bm_circuit *circuit = &machine->circuit;
    bm_dd *dd = diagrams->dd;
    circuit->care = bm_relation_restrict(dd, BM_ALL, diagrams->nodes[BIMATCH_ROWS],
                                         diagrams->nodes[BIMATCH_COLUMNS]);
    bm_node edges = bm_vector_nonzero(dd, bm_machine_run(machine, machine->rule->edge));
    circuit->care = bm_gate_and(dd, circuit->care, edges);
    circuit->registers_used = 0;
    if (check_faults(machine))
        diagrams->weights = compile_weight(machine);
    if (dd->run->status == BIMATCH_TIME_LIMIT || dd->run->status == BIMATCH_MEMORY_LIMIT)
        bm_explain(dd->run, ": the diagrams of the expression at %s:%d:%d grew to %u nodes",
                   machine->rule->source, machine->place.line, machine->place.column,
                   dd->live_nodes);
}

bool bm_rule_compile(const bm_rule *rule, bm_diagrams *diagrams) {
    bm_run *run = diagrams->dd->run;
    const char *stage = run->stage;
    run->stage = "compiling the rule";
    bm_pool pool = {0};
    bm_machine *machine = check_corners(run, rule, diagrams->problem.graph->nodes)
                              ? bm_machine_new(&pool, rule, diagrams)
                              : NULL;
    if (machine)
        compile(machine, diagrams);
    bm_pool_release(run, &pool);
    run->stage = stage;
    return bm_ok(run);
}
