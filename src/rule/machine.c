#include "rule/machine.h"

#include "dd/collect.h"
#include "rule/arithmetic.h"
#include "rule/lookup.h"

#include <string.h>

enum {
    /* A shared term that has been compiled this often is compiled once more, for all its uses. */
    MOST_COMPILATIONS = 16,
    /* Up to this modulus, reducing the terms of a plain sum is cheaper than reducing the sum. */
    SMALL_MODULUS = 256
};

/* A vector in no more room than it needs. */
typedef struct bm_stored {
    bm_bounds bounds;
    int width;
    bm_node bits[];
} stored;

typedef struct bm_frame {
    bm_term_id term;
    int32_t step;
    bm_node care;
    bm_node held;    /* a relation that the term needs in a later step */
    int64_t modulus; /* if not 0, a congruent value will do */
} frame;

/* The last compilation of a shared term. */
typedef struct bm_shared {
    stored *value;
    bm_node care;
    bm_node faults;
    int64_t modulus;
    int compilations;
} shared;

static bm_run *run_of(const bm_machine *machine) {
    return machine->circuit.dd->run;
}

static void keep_stored(bm_dd *dd, const stored *value) {
    for (int at = 0; value && at < value->width; at++)
        bm_dd_keep(dd, value->bits[at]);
}

static void keep_roots(const void *owner) {
    const bm_machine *machine = owner;
    bm_dd *dd = machine->circuit.dd;
    bm_diagrams_keep(machine->diagrams);
    bm_dd_keep(dd, machine->whole);
    for (size_t at = 0; at < machine->frame_count; at++) {
        bm_dd_keep(dd, machine->frames[at].care);
        bm_dd_keep(dd, machine->frames[at].held);
    }
    for (size_t at = 0; at < machine->value_count; at++)
        keep_stored(dd, machine->values[at]);
    for (int32_t at = 0; at < machine->rule->shared_count; at++) {
        keep_stored(dd, machine->shared[at].value);
        bm_dd_keep(dd, machine->shared[at].care);
        bm_dd_keep(dd, machine->shared[at].faults);
    }
}

static stored *store(bm_machine *machine, const bm_vector *a) {
    size_t bytes = (size_t)a->width * sizeof *a->bits;
    stored *value = bm_alloc(run_of(machine), machine->pool, 1, sizeof *value + bytes);
    if (value) {
        *value = (stored){a->bounds, a->width};
        memcpy(value->bits, a->bits, bytes);
    }
    return value;
}

static bm_vector *load(bm_machine *machine, const stored *value) {
    bm_vector *a = bm_take_register(&machine->circuit);
    a->bounds = value->bounds;
    a->width = value->width;
    memcpy(a->bits, value->bits, (size_t)a->width * sizeof *a->bits);
    return a;
}

static void push(bm_machine *machine, const bm_vector *a) {
    stored **values =
        bm_reserve(run_of(machine), machine->pool, machine->values, &machine->value_capacity,
                   machine->value_count + 1, sizeof(void *));
    if (!values)
        return;
    machine->values = values;
    values[machine->value_count++] = store(machine, a);
}

static bm_vector *pop(bm_machine *machine) {
    stored *value = machine->values[--machine->value_count];
    bm_vector *a = load(machine, value);
    bm_free(run_of(machine), machine->pool, value);
    return a;
}

/* Starts on a term, whose value will be pushed. This moves the frames. */
static void begin(bm_machine *machine, bm_term_id term, bm_node care, int64_t modulus) {
    frame *frames = bm_reserve(run_of(machine), machine->pool, machine->frames,
                               &machine->frame_capacity, machine->frame_count + 1, sizeof *frames);
    if (!frames)
        return;
    machine->frames = frames;
    frames[machine->frame_count++] = (frame){.term = term, .care = care, .modulus = modulus};
}

static void end(bm_machine *machine, bm_vector *a) {
    bm_vector_reduce(&machine->circuit, a, machine->frames[machine->frame_count - 1].modulus);
    machine->frame_count--;
    push(machine, a);
}

static void end_constant(bm_machine *machine, bm_big value) {
    bm_vector *a = bm_take_register(&machine->circuit);
    bm_vector_constant(a, value);
    end(machine, a);
}

/* The modulus to which one operand of an operation matters, or 0. */
static int64_t operand_modulus(const bm_rule *rule, const frame *top, int which) {
    const bm_term *term = &rule->terms[top->term];
    const bm_term *other = &rule->terms[term->operand[!which]];
    int64_t constant = other->kind == BM_TERM_SMALL ? other->small : 0;
    bool is_usable = constant > 0 && constant < (int64_t)1 << BM_MAX_INDEX_BITS;
    switch (term->kind) {
    case BM_TERM_ADD:
    case BM_TERM_SUBTRACT:
    case BM_TERM_MULTIPLY:
        return top->modulus;
    case BM_TERM_POWER:
        return which == 0 ? top->modulus : 0;
    case BM_TERM_BIT_AND:
        return is_usable ? (int64_t)1 << (64 - __builtin_clzll((uint64_t)constant)) : 0;
    case BM_TERM_MODULO:
        is_usable &= constant <= SMALL_MODULUS || bm_count_bits((uint64_t)constant) == 1 ||
                     rule->terms[term->operand[0]].multiplies;
        return which == 0 && is_usable ? constant : 0;
    default:
        return 0;
    }
}

static void step_operation(bm_machine *machine, const frame *top, const bm_term *term, int step) {
    if (step < 2) {
        begin(machine, term->operand[step], top->care, operand_modulus(machine->rule, top, step));
        return;
    }
    bm_vector *b = pop(machine);
    bm_vector *a = pop(machine);
    bm_vector_operate(&machine->circuit, term->kind, a, b, top->modulus);
    end(machine, a);
}

/* The items that vary are compiled for their faults, which count whichever item is picked. */
static void step_table(bm_machine *machine, frame *top, const bm_term *term, int step) {
    const bm_rule *rule = machine->rule;
    if (step > 0)
        pop(machine);
    int32_t length = term->is_constant ? 0 : term->operand[1];
    while (step < length && rule->terms[bm_table_item(rule, term, step)].is_constant)
        step++;
    top->step = step + 1;
    if (step < length)
        begin(machine, bm_table_item(rule, term, step), top->care, 0);
    else
        end_constant(machine, bm_big_of(top->term));
}

static bool serves(bm_dd *dd, const shared *known, const frame *top) {
    return known->value && (known->modulus == 0 || known->modulus == top->modulus) &&
           bm_gate_minus(dd, top->care, known->care) == BM_NONE;
}

/* The term's faults are gathered apart from those around it, which the frame holds meanwhile. */
static void step_shared(bm_machine *machine, frame *top, const bm_term *term, int step) {
    bm_circuit *circuit = &machine->circuit;
    shared *known = &machine->shared[term->operand[1]];
    if (step > 0) {
        known->value = machine->values[--machine->value_count];
        known->faults = circuit->faults;
        circuit->faults = top->held;
    } else if (!serves(circuit->dd, known, top)) {
        bool is_last = known->compilations >= MOST_COMPILATIONS;
        bm_free(run_of(machine), machine->pool, known->value);
        *known = (shared){.care = is_last ? machine->whole : top->care,
                          .modulus = is_last ? 0 : top->modulus,
                          .compilations = known->compilations + 1};
        top->held = circuit->faults;
        circuit->faults = BM_NONE;
        begin(machine, term->operand[0], known->care, known->modulus);
        return;
    }
    bm_circuit_fault(circuit, known->faults);
    end(machine, load(machine, known->value));
}

/* The frame holds the pairs at which the condition is true. */
static void step_if(bm_machine *machine, frame *top, const bm_term *term, int step) {
    bm_dd *dd = machine->circuit.dd;
    if (step == 0) {
        begin(machine, term->operand[0], top->care, 0);
    } else if (step == 1) {
        const bm_vector *condition = pop(machine);
        top->held = bm_vector_nonzero(dd, condition);
        if (term->operand[1] == BM_CONDITION_TERM)
            push(machine, condition);
        else
            begin(machine, term->operand[1], bm_gate_and(dd, top->care, top->held), top->modulus);
    } else if (step == 2) {
        bool is_zero = term->operand[2] == BM_CONDITION_TERM;
        begin(machine, is_zero ? BM_ZERO_TERM : term->operand[2],
              is_zero ? BM_NONE : bm_gate_minus(dd, top->care, top->held), top->modulus);
    } else {
        bm_vector *result = pop(machine);
        bm_vector_replace(dd, result, top->held, pop(machine));
        end(machine, result);
    }
}

static bm_term_id term_at_some_pair(const bm_dd *dd, const bm_vector *terms, bm_node pairs) {
    int64_t pair[2];
    bm_relation_example(dd, pairs, pair);
    bm_term_id term = 0;
    for (int at = 0; at < terms->width - 1; at++)
        term |= (bm_term_id)bm_relation_has(dd, terms->bits[at], pair) << at;
    return term;
}

/* After the lookup, each further step compiles one item that is not a plain constant, for the
 * pairs that pick it, which the frame holds. */
static void step_index(bm_machine *machine, frame *top, const bm_term *term, int step) {
    bm_circuit *circuit = &machine->circuit;
    bm_dd *dd = circuit->dd;
    if (step < 2) {
        begin(machine, term->operand[step], top->care, 0);
        return;
    }
    const bm_vector *item = step > 2 ? pop(machine) : NULL;
    bm_vector *terms = pop(machine);
    bm_vector *result = pop(machine);
    bm_vector *probe = bm_take_register(circuit);
    if (item) {
        bm_vector_replace(dd, result, top->held, item);
        bm_vector_replace(dd, terms, top->held, probe);
    } else {
        bm_look_up(circuit, machine->rule, result, terms);
    }
    bm_node left = bm_gate_and(dd, bm_vector_nonzero(dd, terms), bm_circuit_live(circuit));
    if (left == BM_NONE || !bm_ok(dd->run)) {
        end(machine, result);
        return;
    }
    bm_term_id next = term_at_some_pair(dd, terms, left);
    bm_vector_constant(probe, bm_big_of(next));
    top->held = bm_gate_minus(dd, left, bm_vector_unequal(dd, terms, probe));
    push(machine, result);
    push(machine, terms);
    begin(machine, next, top->held, 0);
}

static void take_step(bm_machine *machine) {
    bm_circuit *circuit = &machine->circuit;
    frame *top = &machine->frames[machine->frame_count - 1];
    const bm_term *term = &machine->rule->terms[top->care == BM_NONE ? BM_ZERO_TERM : top->term];
    int step = top->step++;
    circuit->care = top->care;
    if (!term->is_constant)
        machine->place = term->place;
    switch (term->kind) {
    case BM_TERM_SMALL:
    case BM_TERM_WIDE:
        end_constant(machine, bm_term_value(machine->rule, term));
        break;
    case BM_TERM_X:
    case BM_TERM_Y:
        end(machine, bm_take_copy(circuit, &circuit->indices[term->kind == BM_TERM_Y]));
        break;
    case BM_TERM_TABLE:
        step_table(machine, top, term, step);
        break;
    case BM_TERM_SHARED:
        step_shared(machine, top, term, step);
        break;
    case BM_TERM_IF:
        step_if(machine, top, term, step);
        break;
    case BM_TERM_INDEX:
        step_index(machine, top, term, step);
        break;
    default:
        step_operation(machine, top, term, step);
    }
}

bm_vector *bm_machine_run(bm_machine *machine, bm_term_id term) {
    bm_circuit *circuit = &machine->circuit;
    int registers_used = circuit->registers_used;
    machine->whole = circuit->care;
    begin(machine, term, machine->whole, 0);
    while (bm_circuit_collect(circuit) && machine->frame_count > 0) {
        take_step(machine);
        circuit->registers_used = registers_used;
    }
    return bm_ok(run_of(machine)) ? pop(machine) : bm_take_register(circuit);
}

static void wire_index(bm_dd *dd, bimatch_side side, int64_t nodes, bm_vector *index) {
    bm_vector_truth(index, BM_NONE);
    bm_vector_bound(index, bm_big_of(0), bm_big_of(BM_MAX(nodes - 1, 0)));
    for (int at = 0; at < index->width - 1; at++)
        index->bits[at] = bm_relation_index_bit(dd, side, at);
}

bm_machine *bm_machine_new(bm_pool *pool, const bm_rule *rule, const bm_diagrams *diagrams) {
    bm_dd *dd = diagrams->dd;
    bm_machine *machine = BM_NEW_ZEROED(dd->run, pool, bm_machine, 1);
    shared *known = BM_NEW_ZEROED(dd->run, pool, shared, rule->shared_count + 1);
    if (!machine || !known)
        return NULL;
    machine->rule = rule;
    machine->diagrams = diagrams;
    machine->pool = pool;
    machine->shared = known;
    machine->place = rule->weight_place;
    machine->circuit.dd = dd;
    machine->circuit.keep_roots = keep_roots;
    machine->circuit.owner = machine;
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        wire_index(dd, side, diagrams->problem.graph->nodes[side], &machine->circuit.indices[side]);
    return machine;
}
