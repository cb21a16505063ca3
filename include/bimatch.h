/* bimatch: the best matching in a weighted bipartite graph, with a proof.
 *
 * Make a graph, call bimatch_solve, read the result, and have bimatch_verify check it.
 *
 * The library keeps no global state. Any number of threads may share a handle that they pass as
 * const. `options` and `error` may be NULL everywhere, and every *_free function accepts NULL.
 * Rows and columns count from 0. */
#ifndef BIMATCH_H
#define BIMATCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define BIMATCH_API __attribute__((visibility("default")))
#else
#define BIMATCH_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define BIMATCH_VERSION "0.1.0"

/* The version of the library that is running, which may be later than BIMATCH_VERSION. */
BIMATCH_API const char *bimatch_version(void);

/* ---- Status ---- */

/* Later versions may add values: treat one you do not know as a failure. */
typedef enum bimatch_status {
    BIMATCH_OK = 0,
    BIMATCH_INFEASIBLE = 1,  /* no matching has the size asked for */
    BIMATCH_REJECTED = 2,    /* a certificate does not prove its claim */
    BIMATCH_BAD_INPUT = 3,   /* a malformed argument, option or file */
    BIMATCH_BAD_WEIGHT = 4,  /* NaN, or the infinity that attracts */
    BIMATCH_UNSUPPORTED = 5, /* the forced engine or kernels cannot take this problem */
    BIMATCH_IO_ERROR = 6,
    BIMATCH_TIME_LIMIT = 7,
    BIMATCH_MEMORY_LIMIT = 8,
    BIMATCH_INTERRUPTED = 9,     /* the progress callback asked to stop */
    BIMATCH_CALLBACK_FAILED = 10 /* the weight callback did */
} bimatch_status;

/* A call that fails leaves the place and the cause here, as one line of UTF-8. */
typedef struct bimatch_error {
    char message[512];
} bimatch_error;

/* ---- Numbers ---- */

/* A weight, total or dual. An integer is exactly high * 2^64 + low, and `real` is the double
 * nearest to it. */
typedef struct bimatch_number {
    bool is_integer;
    double real;
    int64_t high;
    uint64_t low;
} bimatch_number;

#define BIMATCH_TEXT_SIZE 48

/* Writes an integer in full, or a double with the fewest digits that read back the same, in any
 * locale. Returns `text`. */
BIMATCH_API const char *bimatch_number_text(bimatch_number number, char text[BIMATCH_TEXT_SIZE]);

/* ---- Options ---- */

typedef struct bimatch_options bimatch_options;

/* Returns the default options, or NULL when memory runs out. */
BIMATCH_API bimatch_options *bimatch_options_new(void);
BIMATCH_API void bimatch_options_free(bimatch_options *options);

/* Sets an option by the name and value it has on the command line. The first value is the default.
 *
 *   size          max, full, any, or a number of pairs
 *   threshold     what a pair must beat under size any (0)
 *   engine        auto, symbolic, dense, sparse, classes
 *   method        auto, kuhn-munkres, cost-scaling: for the dense and sparse engines
 *   proximity     relative, datum: the symbolic engine's choice among equal partners
 *   kernels       auto, portable, avx2, avx512
 *   threads       0 for one a processor, or a count
 *   time-limit    seconds for each call (none)
 *   memory-limit  bytes, or a size such as 200M (three quarters of the machine's memory)
 *   format        auto, or the name of a file format
 *   weights       abs, log-abs: replaces the weights of a file as it is read (not set)
 *   fields        ROW,COLUMN,WEIGHT: the headings of an edge list's columns (told from the content)
 *   separator     comma, semicolon, tab, bar, space (told from the content)
 *   decimal       point, comma (told from the content)
 *   encoding      of text that is not Unicode, by iconv's name (Windows-1252)
 *   sheet         of a workbook, by name or by number from 1 (the first visible one); likewise
 *                 row-capacity-sheet and column-capacity-sheet
 *   metric        between points in files, as in bimatch_graph_from_points (not set). For these,
 *                 fields names the coordinates, and column-sheet the second file's sheet
 *   set           NAME=VALUE: replaces a constant of a rule as it is read; each call adds one
 */
BIMATCH_API bimatch_status bimatch_options_set(bimatch_options *options, const char *name,
                                               const char *value, bimatch_error *error);

/* Sets a numeric option without going through text. */
BIMATCH_API bimatch_status bimatch_options_set_real(bimatch_options *options, const char *name,
                                                    double value, bimatch_error *error);

/* Later versions may add fields at the end. */
typedef struct bimatch_progress {
    const char *stage;
    double seconds;
    int64_t done;
    int64_t total; /* 0 when unknown */
    size_t memory;
} bimatch_progress;

/* Called about 20 times a second during a long call, on the caller's thread. Returning false
 * stops the call with BIMATCH_INTERRUPTED. */
typedef bool (*bimatch_progress_callback)(const bimatch_progress *progress, void *data);

BIMATCH_API void bimatch_options_set_progress(bimatch_options *options,
                                              bimatch_progress_callback callback, void *data);

/* ---- Graphs ---- */

typedef struct bimatch_graph bimatch_graph;

typedef enum bimatch_side {
    BIMATCH_ROWS = 0,
    BIMATCH_COLUMNS = 1
} bimatch_side;

/* Integers are solved exactly. Among reals, the infinity that repels (+ when minimising, - when
 * maximising) marks a missing edge; the other one and NaN make bimatch_solve fail. */
typedef enum bimatch_type {
    BIMATCH_FLOAT64 = 0,
    BIMATCH_FLOAT32 = 1,
    BIMATCH_INT64 = 2,
    BIMATCH_INT32 = 3
} bimatch_type;

/* Borrows a matrix, which must outlive the graph. Strides are in bytes, may be zero or negative,
 * and keep every cell aligned. O(1). */
BIMATCH_API bimatch_status bimatch_graph_from_matrix(int64_t rows, int64_t columns,
                                                     bimatch_type type, const void *cells,
                                                     ptrdiff_t row_stride, ptrdiff_t column_stride,
                                                     bimatch_graph **graph, bimatch_error *error);

/* Borrows one byte for each cell of a matrix graph; a byte other than 0 removes that edge. */
BIMATCH_API bimatch_status bimatch_graph_set_missing(bimatch_graph *graph, const uint8_t *missing,
                                                     ptrdiff_t row_stride, ptrdiff_t column_stride,
                                                     bimatch_error *error);

/* Borrows compressed sparse rows: the edges of row i stand at row_start[i] up to row_start[i + 1].
 * Rows whose columns do not ascend cost a sorted copy. A repeated pair is refused. O(edges). */
BIMATCH_API bimatch_status bimatch_graph_from_csr(int64_t rows, int64_t columns,
                                                  const int64_t *row_start,
                                                  const int32_t *edge_columns, bimatch_type type,
                                                  const void *weights, bimatch_graph **graph,
                                                  bimatch_error *error);

/* Copies `count` edges given in any order. A repeated pair is refused. O(edges + nodes). */
BIMATCH_API bimatch_status bimatch_graph_from_edges(int64_t rows, int64_t columns, int64_t count,
                                                    const int32_t *edge_rows,
                                                    const int32_t *edge_columns, bimatch_type type,
                                                    const void *weights, bimatch_graph **graph,
                                                    bimatch_error *error);

/* Reads a graph given by formula, such as "rows = 2**40; columns = rows; weight = (x ^ y) & 7".
 * The text is not kept. Faults that depend on x and y are found when the graph is solved. */
BIMATCH_API bimatch_status bimatch_graph_from_rule(const char *text, const bimatch_options *options,
                                                   bimatch_graph **graph, bimatch_error *error);

/* Copies two sets of points, each `dimensions` doubles a point. The weight of a pair is its
 * "euclidean", "sqeuclidean", "manhattan" or "cosine" distance, or its "dot" product. No matrix is
 * ever stored. O(coordinates). */
BIMATCH_API bimatch_status bimatch_graph_from_points(int64_t rows, int64_t columns,
                                                     int64_t dimensions, const double *row_points,
                                                     const double *column_points,
                                                     const char *metric, bimatch_graph **graph,
                                                     bimatch_error *error);

/* Writes the weight of (rows[i], columns[j]) to weights[i * column_count + j], the same each time
 * it is asked. Returning false ends the call that asked with BIMATCH_CALLBACK_FAILED. */
typedef bool (*bimatch_block_callback)(const int64_t *rows, int64_t row_count,
                                       const int64_t *columns, int64_t column_count,
                                       double *weights, void *data);

/* A graph whose weights are computed as they are needed, on the thread that solves or verifies it.
 * They count as BIMATCH_FLOAT64. O(1). */
BIMATCH_API bimatch_status bimatch_graph_from_callback(int64_t rows, int64_t columns,
                                                       bimatch_block_callback callback, void *data,
                                                       bimatch_graph **graph, bimatch_error *error);

/* Reads a file, plain or gzip, whose format is told from its content. "-" is standard input. */
BIMATCH_API bimatch_status bimatch_graph_read(const char *path, const bimatch_options *options,
                                              bimatch_graph **graph, bimatch_error *error);

/* Reads two files of points, each a table or a .npy array. The option "metric" must be set. */
BIMATCH_API bimatch_status bimatch_graph_read_points(const char *row_path, const char *column_path,
                                                     const bimatch_options *options,
                                                     bimatch_graph **graph, bimatch_error *error);

/* Lets the nodes of a side be in up to so many pairs, instead of one; a pair is still used at most
 * once. Copies `count` numbers, each at least 0: one for each node, or a single one for them all.
 * A count of 0 removes the side's capacities. Size full fills the side with the smaller total.
 *
 * Rules, points and callbacks take no capacities. Do not change them while a result of the graph
 * is in use. */
BIMATCH_API bimatch_status bimatch_graph_set_capacities(bimatch_graph *graph, bimatch_side side,
                                                        const int64_t *capacities, int64_t count,
                                                        bimatch_error *error);

/* Sets a side's capacities from a table of label and number, in any form that bimatch_graph_read
 * takes for a table. The file names every node of the side once, and no other. */
BIMATCH_API bimatch_status bimatch_graph_read_capacities(bimatch_graph *graph, bimatch_side side,
                                                         const char *path,
                                                         const bimatch_options *options,
                                                         bimatch_error *error);

/* The most pairs that a node may be in, or -1 for a node that does not exist. */
BIMATCH_API int64_t bimatch_graph_capacity(const bimatch_graph *graph, bimatch_side side,
                                           int64_t node);

/* Borrows a graph's nodes, labels and edges, but not its capacities, so that a shared graph can be
 * given others. The graph must outlive the view. O(1). */
BIMATCH_API bimatch_status bimatch_graph_view(const bimatch_graph *graph, bimatch_graph **view,
                                              bimatch_error *error);

BIMATCH_API void bimatch_graph_free(bimatch_graph *graph);

BIMATCH_API int64_t bimatch_graph_nodes(const bimatch_graph *graph, bimatch_side side);

/* A node's name in the input: its label, or its number there written into `text`. NULL for a
 * node that does not exist. */
BIMATCH_API const char *bimatch_graph_label(const bimatch_graph *graph, bimatch_side side,
                                            int64_t node, char text[BIMATCH_TEXT_SIZE]);

/* The node that has this name in the input, or -1. O(nodes) where the input names each node. */
BIMATCH_API int64_t bimatch_graph_find_node(const bimatch_graph *graph, bimatch_side side,
                                            const char *name);

/* How a file was understood, in words for people; "" for a graph made in memory. */
BIMATCH_API const char *bimatch_graph_description(const bimatch_graph *graph);

/* ---- Solving ---- */

typedef struct bimatch_result bimatch_result;

typedef enum bimatch_sense {
    BIMATCH_MAXIMIZE = 1,
    BIMATCH_MINIMIZE = 2
} bimatch_sense;

/* Finds the best matching of the size in `options`. The same input and options give the same
 * pairs at any thread count. The result borrows the graph.
 *
 * *result is set on BIMATCH_OK and on BIMATCH_INFEASIBLE, where it has no pairs and its cover is
 * the proof; it is NULL otherwise. */
BIMATCH_API bimatch_status bimatch_solve(const bimatch_graph *graph, bimatch_sense sense,
                                         const bimatch_options *options, bimatch_result **result,
                                         bimatch_error *error);

/* Checks the result's certificate against its graph, with code that no engine uses, and records
 * the gap. Returns BIMATCH_REJECTED when the proof fails. O(edges). */
BIMATCH_API bimatch_status bimatch_verify(bimatch_result *result, const bimatch_options *options,
                                          bimatch_error *error);

BIMATCH_API void bimatch_result_free(bimatch_result *result);

/* ---- Results ---- */

/* The graph that the result is about. For a certificate that brought its own capacities, this is a
 * view with them, which the result owns. */
BIMATCH_API const bimatch_graph *bimatch_result_graph(const bimatch_result *result);

BIMATCH_API int64_t bimatch_result_pairs(const bimatch_result *result);
BIMATCH_API bimatch_number bimatch_result_weight(const bimatch_result *result);

/* The row or the column of every pair, in the order of the rows. The result owns the array.
 * NULL for a rule, whose pairs are never stored: ask with the next three functions. */
BIMATCH_API const int64_t *bimatch_result_nodes(const bimatch_result *result, bimatch_side side);

/* The least partner of a node, or -1 if it has none. A column of a listed graph takes O(pairs). */
BIMATCH_API int64_t bimatch_result_partner(const bimatch_result *result, bimatch_side side,
                                           int64_t node);

/* Returning false from either ends the call early, with BIMATCH_OK. */
typedef bool (*bimatch_pair_callback)(int64_t row, int64_t column, bimatch_number weight,
                                      void *data);
typedef bool (*bimatch_weight_callback)(bimatch_number weight, int64_t pairs, void *data);

/* Passes on the pairs whose node on `side` is at least `first` and below `end`, in the order of
 * that side. Unmatched nodes take no time. */
BIMATCH_API bimatch_status bimatch_result_each_pair(const bimatch_result *result, bimatch_side side,
                                                    int64_t first, int64_t end,
                                                    bimatch_pair_callback callback, void *data,
                                                    const bimatch_options *options,
                                                    bimatch_error *error);

/* Passes on each weight that a pair has, in ascending order, and how many pairs have it. The pairs
 * of a rule are counted without being visited. */
BIMATCH_API bimatch_status bimatch_result_each_weight(const bimatch_result *result,
                                                      bimatch_weight_callback callback, void *data,
                                                      const bimatch_options *options,
                                                      bimatch_error *error);

/* A bound on the distance from the optimum: 0 for integers, NaN until bimatch_verify succeeds. */
BIMATCH_API double bimatch_result_gap(const bimatch_result *result);

/* The certificate. Duals u and v are at least 0, and 0 on unmatched nodes. With the price p,
 * every edge has p + u + v >= w when maximising and p - u - v <= w when minimising, with equality
 * on the pairs. With capacities, duals are 0 on nodes that are not filled, and the pairs have the
 * opposite inequality instead. */
BIMATCH_API bimatch_number bimatch_result_dual(const bimatch_result *result, bimatch_side side,
                                               int64_t node);
BIMATCH_API bimatch_number bimatch_result_price(const bimatch_result *result);

/* Whether a node is in the vertex cover that proves no larger matching exists. A result has a
 * cover when it is infeasible, or of size max with neither side fully matched. When size full
 * fails, the nodes of the smaller side (the rows, if equal) outside the cover have too few
 * partners, and those partners are the other side's nodes inside it. With capacities, the most
 * pairs are the capacities in the cover plus the edges that it misses. */
BIMATCH_API bool bimatch_result_covers(const bimatch_result *result, bimatch_side side,
                                       int64_t node);

/* The engine that ran, and the seconds it took. */
BIMATCH_API const char *bimatch_result_engine(const bimatch_result *result);
BIMATCH_API double bimatch_result_seconds(const bimatch_result *result);

/* The name of the engine's counter number `index`, or NULL past the last one. */
BIMATCH_API const char *bimatch_result_stat(const bimatch_result *result, size_t index,
                                            int64_t *value);

/* The "sense", "size" or "threshold" that the result answers, as on the command line, perhaps
 * written into `text`. NULL for another name, and for the threshold of a size other than any.
 * "row-capacity" and "column-capacity" give words such as "3 each", or NULL if the side has none.
 */
BIMATCH_API const char *bimatch_result_setting(const bimatch_result *result, const char *name,
                                               char text[BIMATCH_TEXT_SIZE]);

/* Writes "csv" (the pairs), "json", "certificate" or "html" (a report for people). A file is
 * replaced whole or not at all; "-" is standard output, bypassing stdio. Pass the options that the
 * graph was read with, which a certificate records.
 *
 * For a rule, "json" leaves the pairs out, and "csv" gives BIMATCH_UNSUPPORTED if there are over
 * 100,000. */
BIMATCH_API bimatch_status bimatch_result_write(const bimatch_result *result, const char *format,
                                                const char *path, const bimatch_options *options,
                                                bimatch_error *error);

/* Write, as "csv" or "json", what bimatch_result_each_pair and bimatch_result_each_weight pass on,
 * however much that is. */
BIMATCH_API bimatch_status bimatch_result_write_pairs(const bimatch_result *result,
                                                      bimatch_side side, int64_t first, int64_t end,
                                                      const char *format, const char *path,
                                                      const bimatch_options *options,
                                                      bimatch_error *error);
BIMATCH_API bimatch_status bimatch_result_write_weights(const bimatch_result *result,
                                                        const char *format, const char *path,
                                                        const bimatch_options *options,
                                                        bimatch_error *error);

/* Writes, as "csv" or "json", the rows and columns that are in no pair. BIMATCH_UNSUPPORTED for a
 * rule that has some on a side of over 2^26 nodes. */
BIMATCH_API bimatch_status bimatch_result_write_unmatched(const bimatch_result *result,
                                                          const char *format, const char *path,
                                                          const bimatch_options *options,
                                                          bimatch_error *error);

/* Loads a saved certificate as a result on `graph`. Nothing is proved until bimatch_verify. The
 * certificate's capacities apply; if the graph has any, they must be the same.
 *
 * As with bimatch_solve, *result is set on BIMATCH_OK and on BIMATCH_INFEASIBLE, which here is only
 * the certificate's claim. One that cannot belong to the graph gives BIMATCH_REJECTED. */
BIMATCH_API bimatch_status bimatch_result_read(const bimatch_graph *graph, const char *path,
                                               const bimatch_options *options,
                                               bimatch_result **result, bimatch_error *error);

/* The same, but first reads the graph with the options that the certificate records, unless
 * `options` sets them. *graph is set whenever *result is; free both. */
BIMATCH_API bimatch_status bimatch_result_read_with_graph(const char *graph_path, const char *path,
                                                          const bimatch_options *options,
                                                          bimatch_graph **graph,
                                                          bimatch_result **result,
                                                          bimatch_error *error);

/* The same for two files of points. The certificate records their metric too. */
BIMATCH_API bimatch_status bimatch_result_read_with_points(
    const char *row_path, const char *column_path, const char *path, const bimatch_options *options,
    bimatch_graph **graph, bimatch_result **result, bimatch_error *error);

/* ---- Pictures ---- */

/* Writes a picture in Graphviz's DOT language, to a path as in bimatch_result_write.
 *
 *   edges, weights  the graph's decision diagram, reduced and binary
 *   matching        the decision diagram of the result's pairs
 *   graph           the nodes and edges, with the result's pairs in bold
 *
 * `result` may be NULL, except for "matching". A picture that is too large to read is refused with
 * BIMATCH_BAD_INPUT and its size. */
BIMATCH_API bimatch_status bimatch_draw(const bimatch_graph *graph, const bimatch_result *result,
                                        const char *picture, const char *path,
                                        const bimatch_options *options, bimatch_error *error);

#ifdef __cplusplus
}
#endif

#endif
