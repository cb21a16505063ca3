#include "arguments.h"

#include "capacities.h"
#include "draw.h"
#include "query.h"
#include "report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void take_time_limit(bm_request *request, const char *value) {
    request->time_limit = strtod(value, NULL);
}

static void take_output(bm_request *request, const char *value) {
    request->output = value;
}

static void take_certificate(bm_request *request, const char *value) {
    request->certificate = value;
}

static void take_report(bm_request *request, const char *value) {
    request->report = value;
}

static void take_row_capacity(bm_request *request, const char *value) {
    request->capacities[BIMATCH_ROWS] = value;
}

static void take_column_capacity(bm_request *request, const char *value) {
    request->capacities[BIMATCH_COLUMNS] = value;
}

static void take_engine(bm_request *request, const char *value) {
    request->forces_engine = strcmp(value, "auto") != 0;
}

static void take_sense(bm_request *request, const char *value) {
    request->sense_name = value;
}

static void take_row(bm_request *request, const char *value) {
    request->query = (bm_query){.kind = BM_QUERY_PARTNER, .side = BIMATCH_ROWS, .text = value};
}

static void take_column(bm_request *request, const char *value) {
    request->query = (bm_query){.kind = BM_QUERY_PARTNER, .side = BIMATCH_COLUMNS, .text = value};
}

static void take_rows(bm_request *request, const char *value) {
    request->query = (bm_query){.kind = BM_QUERY_ROWS, .side = BIMATCH_ROWS, .text = value};
}

static void take_weight_counts(bm_request *request, const char *value) {
    (void)value;
    request->query = (bm_query){.kind = BM_QUERY_WEIGHTS};
}

static void take_unmatched(bm_request *request, const char *value) {
    (void)value;
    request->query = (bm_query){.kind = BM_QUERY_UNMATCHED};
}

static void take_points(bm_request *request, const char *value) {
    (void)value;
    request->reads_points = true;
}

static void take_json(bm_request *request, const char *value) {
    (void)value;
    request->json = true;
}

static void take_quiet(bm_request *request, const char *value) {
    (void)value;
    request->quiet = true;
}

static void take_help(bm_request *request, const char *value) {
    (void)value;
    request->action = BM_ACTION_HELP;
}

static void take_version(bm_request *request, const char *value) {
    (void)value;
    request->action = BM_ACTION_VERSION;
}

enum {
    LIBRARY = 1,      /* the library has an option of the same name */
    SOLVING_ONLY = 2, /* verify refuses it */
    QUERY = 4         /* a command takes one of these at most */
};

typedef struct flag {
    const char *name;
    char letter;
    unsigned traits;
    const char *value; /* its name in the help; NULL for a flag that takes none */
    void (*take)(bm_request *, const char *);
    const char *help;
} flag;

static const flag FLAGS[] = {
    {"size", 0, LIBRARY | SOLVING_ONLY, "SIZE", NULL,
     "max   as many pairs as possible (default)\n"
     "full  fill all of the smaller side, or fail\n"
     "any   the best weight, however few the pairs\n"
     "K     exactly K pairs"},
    {"threshold", 0, LIBRARY | SOLVING_ONLY, "T", NULL,
     "with --size any, what a pair must beat (default 0)"},
    {"row-capacity", 0, 0, "N|FILE", take_row_capacity,
     "the most pairs for each row (default 1): a number,\nor a file of label and number"},
    {"column-capacity", 0, 0, "N|FILE", take_column_capacity, "the same for each column"},
    {"points", 0, 0, NULL, take_points, "read two files of points in place of FILE"},
    {"metric", 0, LIBRARY, "NAME", NULL,
     "the weight of two points: euclidean, sqeuclidean,\nmanhattan, cosine or dot"},
    {"format", 0, LIBRARY, "NAME", NULL, "FILE's format, if its content does not settle it"},
    {"weights", 0, LIBRARY, "HOW", NULL,
     "abs: use the magnitudes; log-abs: their logarithms,\nfor the best product, with no edge at a "
     "zero"},
    {"fields", 0, LIBRARY, "A,B,C", NULL,
     "the headings of row, column and weight in a list,\nor of the coordinates of points"},
    {"separator", 0, LIBRARY, "NAME", NULL, "comma, semicolon, tab, bar or space"},
    {"decimal", 0, LIBRARY, "MARK", NULL, "point or comma; the other may group thousands"},
    {"encoding", 0, LIBRARY, "NAME", NULL, "of text that is not Unicode, such as windows-1251"},
    {"sheet", 0, LIBRARY, "SHEET", NULL, "of an .xlsx FILE, by name or number (default: first)"},
    {"column-sheet", 0, LIBRARY, "SHEET", NULL, "the same for the COLUMNS of --points"},
    {"row-capacity-sheet", 0, LIBRARY, "SHEET", NULL, "the same for the rows' capacities"},
    {"column-capacity-sheet", 0, LIBRARY, "SHEET", NULL, "the same for the columns' capacities"},
    {"partner-of-row", 0, QUERY, "ROW", take_row, "print only the pairs of this row"},
    {"partner-of-column", 0, QUERY, "COLUMN", take_column, "print only the pairs of this column"},
    {"rows", 0, QUERY, "A:B", take_rows,
     "print only the pairs of rows A to B - 1, counted\nfrom 0; either may be left out, so : is "
     "all"},
    {"weight-counts", 0, QUERY, NULL, take_weight_counts, "print how many pairs have each weight"},
    {"unmatched", 0, QUERY, NULL, take_unmatched,
     "print the rows and columns that have no partner"},
    {"set", 0, LIBRARY, "NAME=VALUE", NULL, "replace a constant of a rule; may be repeated"},
    {"output", 'o', 0, "FILE", take_output, "write the answer to FILE"},
    {"json", 0, 0, NULL, take_json, "answer with one JSON object"},
    {"report", 0, 0, "FILE.html", take_report, "also write a page to read in a browser"},
    {"certificate", 0, SOLVING_ONLY, "FILE", take_certificate,
     "save the proof, for bimatch verify"},
    {"sense", 0, 0, "SENSE", take_sense, "maximize or minimize: the matching to draw"},
    {"quiet", 'q', 0, NULL, take_quiet, "no summary and no progress"},
    {"time-limit", 0, LIBRARY, "SECONDS", take_time_limit, "for the whole command"},
    {"memory-limit", 0, LIBRARY, "SIZE", NULL, "such as 200M (default: 3/4 of the memory)"},
    {"threads", 0, LIBRARY, "N", NULL, "the most to use (default 0: one a processor)"},
    {"engine", 0, LIBRARY | SOLVING_ONLY, "NAME", take_engine,
     "auto (default), symbolic, dense, sparse or classes"},
    {"method", 0, LIBRARY | SOLVING_ONLY, "NAME", NULL,
     "auto (default), kuhn-munkres or cost-scaling,\nfor the dense and sparse engines"},
    {"proximity", 0, LIBRARY | SOLVING_ONLY, "NAME", NULL,
     "relative (default) or datum: how the symbolic\nengine chooses among equal partners"},
    {"kernels", 0, LIBRARY, "NAME", NULL,
     "auto, portable, avx2 or avx512\n(default: $BIMATCH_KERNELS, else auto)"},
    {"help", 'h', 0, NULL, take_help, "show this text"},
    {"version", 0, 0, NULL, take_version, "show the version"},
};

enum {
    FLAG_COUNT = sizeof FLAGS / sizeof FLAGS[0],
    MOST_WORDS = 5, /* one more than any action takes */
    HELP_INDENT = 26
};

typedef struct parser {
    bm_request *request;
    char *const *next;
    char *const *end;
    const char *words[MOST_WORDS]; /* the arguments that are not flags */
    int word_count;
    const flag *solving_flag;
    const char *solver_option;
    const flag *query_flag;
    bool names_kernels;
} parser;

static const flag *find_flag(const char *argument) {
    size_t length = strcspn(argument + 2, "=");
    for (const flag *row = FLAGS; row < FLAGS + FLAG_COUNT; row++) {
        bool has_name = strlen(row->name) == length && memcmp(row->name, argument + 2, length) == 0;
        if (argument[1] == '-' ? has_name : argument[1] == row->letter)
            return row;
    }
    return NULL;
}

/* The value in --name=VALUE or -oVALUE, or NULL. */
static const char *attached_value(const char *argument) {
    if (argument[1] != '-')
        return argument[2] != '\0' ? argument + 2 : NULL;
    const char *equals = strchr(argument, '=');
    return equals ? equals + 1 : NULL;
}

static bimatch_status parse_flag(parser *state, const char *argument, bimatch_error *error) {
    const flag *row = find_flag(argument);
    if (!row)
        return bm_misuse(error, "there is no option '%s'", argument);
    const char *value = attached_value(argument);
    if (value && !row->value)
        return bm_misuse(error, "--%s takes no value", row->name);
    if (!value && row->value && state->next < state->end && strncmp(*state->next, "--", 2) != 0)
        value = *state->next++;
    if (row->value && (!value || *value == '\0'))
        return bm_misuse(error, "--%s needs a value: --%s %s", row->name, row->name, row->value);
    if (row->traits & SOLVING_ONLY)
        state->solving_flag = row;
    if (row->traits == (LIBRARY | SOLVING_ONLY))
        state->solver_option = row->name;
    if (row->traits & QUERY && state->query_flag)
        return bm_misuse(error, "ask one thing at a time, not --%s and --%s",
                         state->query_flag->name, row->name);
    if (row->traits & QUERY)
        state->query_flag = row;
    state->names_kernels |= strcmp(row->name, "kernels") == 0;
    if (row->take)
        row->take(state->request, value);
    return row->traits & LIBRARY
               ? bimatch_options_set(state->request->options, row->name, value, error)
               : BIMATCH_OK;
}

/* Goes on after a fault, to learn of --json and --help, and reports the first. */
static bimatch_status parse_flags(parser *state, bimatch_error *error) {
    bimatch_status status = BIMATCH_OK;
    bool words_only = false;
    while (state->next < state->end) {
        const char *argument = *state->next++;
        bimatch_error later;
        if (words_only || argument[0] != '-' || argument[1] == '\0') {
            if (state->word_count < MOST_WORDS)
                state->words[state->word_count++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            words_only = true;
        } else if (status == BIMATCH_OK) {
            status = parse_flag(state, argument, error);
        } else {
            (void)parse_flag(state, argument, &later);
        }
    }
    return status;
}

static const struct verb {
    const char *name;
    bm_action action;
    bimatch_sense sense;
    int files;
    const char *needs;
} VERBS[] = {
    {"maximize", BM_ACTION_SOLVE, BIMATCH_MAXIMIZE, 1, "a FILE, or - for standard input"},
    {"minimize", BM_ACTION_SOLVE, BIMATCH_MINIMIZE, 1, "a FILE, or - for standard input"},
    {"verify", BM_ACTION_VERIFY, BIMATCH_MAXIMIZE, 2, "a FILE and a CERTIFICATE"},
    {"draw", BM_ACTION_DRAW, BIMATCH_MAXIMIZE, 2, "edges, weights, matching or graph, and a FILE"},
};

static bimatch_status parse_files(const parser *state, const struct verb *verb,
                                  bimatch_error *error) {
    bm_request *request = state->request;
    int files = verb->files + request->reads_points;
    if (request->reads_points && verb->action == BM_ACTION_DRAW)
        return bm_misuse(error, "draw does not take --points");
    if (request->reads_points && state->word_count <= files)
        return bm_misuse(error, "%s --points needs two files, ROWS and COLUMNS%s", verb->name,
                         verb->action == BM_ACTION_VERIFY ? ", and a CERTIFICATE" : "");
    if (state->word_count <= files)
        return bm_misuse(error, "%s needs %s", verb->name, verb->needs);
    if (state->word_count > files + 1)
        return bm_misuse(error, "'%s' is one argument too many", state->words[files + 1]);
    request->action = verb->action;
    request->sense = verb->sense;
    request->input = state->words[verb->action == BM_ACTION_DRAW ? 2 : 1];
    request->column_points = request->reads_points ? state->words[2] : NULL;
    if (verb->action == BM_ACTION_DRAW && state->query_flag)
        return bm_misuse(error, "draw does not take --%s", state->query_flag->name);
    if (verb->action == BM_ACTION_DRAW)
        return bm_parse_picture(request, state->words[1], state->solver_option, error);
    if (request->sense_name)
        return bm_misuse(error, "%s does not take --sense", verb->name);
    if (verb->action != BM_ACTION_VERIFY)
        return BIMATCH_OK;
    request->certificate = state->words[files];
    if (strcmp(request->output, "-") != 0 && !request->json && !state->query_flag)
        return bm_misuse(error, "verify does not take --output without --json or a query");
    return state->solving_flag
               ? bm_misuse(error, "verify does not take --%s", state->solving_flag->name)
               : BIMATCH_OK;
}

static bimatch_status parse_words(const parser *state, bimatch_error *error) {
    if (state->word_count == 0)
        return bm_misuse(error, "say what to do: maximize, minimize, verify or draw");
    for (size_t index = 0; index < sizeof VERBS / sizeof VERBS[0]; index++)
        if (strcmp(VERBS[index].name, state->words[0]) == 0)
            return parse_files(state, &VERBS[index], error);
    return bm_misuse(error, "the command must be maximize, minimize, verify or draw, not '%s'",
                     state->words[0]);
}

static bimatch_status read_environment(const parser *state, bimatch_error *error) {
    const char *kernels = getenv("BIMATCH_KERNELS");
    bimatch_error cause;
    if (state->names_kernels || !kernels || *kernels == '\0' ||
        bimatch_options_set(state->request->options, "kernels", kernels, &cause) == BIMATCH_OK)
        return BIMATCH_OK;
    return bm_complain(error, BIMATCH_BAD_INPUT, "BIMATCH_KERNELS: %s", cause.message);
}

bimatch_status bm_parse_arguments(bm_request *request, int count, char *const *arguments,
                                  bimatch_error *error) {
    parser state = {.request = request, .next = arguments + 1, .end = arguments + count};
    request->output = "-";
    bimatch_status status = parse_flags(&state, error);
    if (request->action != BM_ACTION_NONE)
        return BIMATCH_OK;
    if (status == BIMATCH_OK)
        status = parse_words(&state, error);
    if (status == BIMATCH_OK && request->query.kind == BM_QUERY_ROWS)
        status = bm_parse_rows(&request->query, error);
    if (status == BIMATCH_OK)
        status = bm_parse_capacities(request, error);
    return status == BIMATCH_OK ? read_environment(&state, error) : status;
}

static void print_flag(const flag *row) {
    int used =
        row->letter ? printf("  -%c, --%s", row->letter, row->name) : printf("  --%s", row->name);
    if (row->value)
        used += printf(" %s", row->value);
    if (used >= HELP_INDENT - 1) {
        putchar('\n');
        used = 0;
    }
    for (const char *line = row->help; *line != '\0'; used = 0) {
        int length = (int)strcspn(line, "\n");
        printf("%*s%.*s\n", HELP_INDENT - used, "", length, line);
        line += length + (line[length] == '\n');
    }
}

void bm_print_help(void) {
    puts("Usage: bimatch maximize|minimize FILE [OPTION...]\n"
         "       bimatch maximize|minimize --points ROWS COLUMNS --metric NAME [OPTION...]\n"
         "       bimatch verify FILE CERTIFICATE [OPTION...]\n"
         "       bimatch verify --points ROWS COLUMNS CERTIFICATE [OPTION...]\n"
         "       bimatch draw edges|weights|matching|graph FILE [OPTION...]\n"
         "\n"
         "Finds the best matching of rows with columns, proves it optimal, and prints its\n"
         "pairs as CSV. FILE is a CSV or TSV matrix or edge list, or a Matrix Market,\n"
         "DIMACS, OR-Library or NumPy .npy file, or a rule that gives the graph by\n"
         "formula. It is plain or gzip; - is standard input. ROWS and COLUMNS are tables\n"
         "or .npy files with a point in each row; their matrix is never stored.\n"
         "\n"
         "Options:");
    for (const flag *row = FLAGS; row < FLAGS + FLAG_COUNT; row++)
        print_flag(row);
    puts("\n"
         "Examples:\n"
         "  bimatch maximize scores.csv -o pairs.csv\n"
         "  bimatch maximize scores.csv --column-capacity seats.csv --report report.html\n"
         "  bimatch maximize scores.csv --row-capacity 3 --column-capacity 6\n"
         "  bimatch maximize scores.csv --unmatched\n"
         "  bimatch minimize costs.csv --size full --json\n"
         "  bimatch minimize distances.npy --size any --threshold 0.7\n"
         "  bimatch minimize --points depots.csv shops.csv --metric euclidean\n"
         "  bimatch minimize costs.csv --certificate proof.txt\n"
         "  bimatch verify costs.csv proof.txt\n"
         "  bimatch maximize scores.csv --rows 0:10\n"
         "  bimatch verify costs.csv proof.txt --partner-of-row 1\n"
         "  bimatch draw graph costs.csv --sense minimize -o pairs.dot\n"
         "\n"
         "Exit status: 0 optimal, or the certificate holds; 1 no matching of that size, or\n"
         "the certificate fails; 2 bad usage, input or output; 3 a limit was reached;\n"
         "130 interrupted.");
}
