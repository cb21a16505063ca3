/* What a caller can set, as the library reads it. A zeroed struct is the default. */
#ifndef BM_CORE_OPTIONS_H
#define BM_CORE_OPTIONS_H

#include "bimatch.h"

typedef enum bm_size {
    BM_SIZE_MAX,
    BM_SIZE_FULL,
    BM_SIZE_ANY,
    BM_SIZE_EXACTLY
} bm_size;

typedef enum bm_engine {
    BM_ENGINE_AUTO,
    BM_ENGINE_SYMBOLIC,
    BM_ENGINE_DENSE,
    BM_ENGINE_SPARSE,
    BM_ENGINE_CLASSES
} bm_engine;

typedef enum bm_method {
    BM_METHOD_AUTO,
    BM_METHOD_KUHN_MUNKRES,
    BM_METHOD_COST_SCALING
} bm_method;

typedef enum bm_proximity {
    BM_PROXIMITY_RELATIVE,
    BM_PROXIMITY_DATUM
} bm_proximity;

typedef enum bm_kernel_choice {
    BM_KERNELS_AUTO,
    BM_KERNELS_PORTABLE,
    BM_KERNELS_AVX2,
    BM_KERNELS_AVX512
} bm_kernel_choice;

/* The options that say how files are read. They are kept as text, and a certificate records them.
 */
typedef enum bm_reading_option {
    BM_READ_WEIGHTS,
    BM_READ_FIELDS,
    BM_READ_SEPARATOR,
    BM_READ_DECIMAL,
    BM_READ_ENCODING,
    BM_READ_SHEET,
    BM_READ_ROW_CAPACITY_SHEET,
    BM_READ_COLUMN_CAPACITY_SHEET,
    BM_READ_METRIC,
    BM_READ_COLUMN_SHEET,
    BM_READING_OPTIONS
} bm_reading_option;

const char *bm_reading_name(bm_reading_option option);

/* BM_READING_OPTIONS for any other name. */
bm_reading_option bm_reading_named(const char *name);

/* What the value should have been, or NULL if it is acceptable. */
const char *bm_reading_objection(bm_reading_option option, const char *value);

struct bimatch_options {
    bm_size size;
    int64_t pairs; /* for BM_SIZE_EXACTLY */
    bool has_threshold;
    bimatch_number threshold; /* finite; an integer whenever it is whole and fits 64 bits */
    bm_engine engine;
    bm_method method; /* of the dense and sparse engines */
    bm_proximity proximity;
    bm_kernel_choice kernels;
    int threads;                       /* 0: one a processor */
    double time_limit;                 /* 0: none */
    size_t memory_limit;               /* 0: a share of the machine */
    char format[24];                   /* "": tell from the content */
    char *reading[BM_READING_OPTIONS]; /* NULL: not given */
    char **settings; /* of a rule's constants, each NAME=VALUE on one line; the last one wins */
    size_t setting_count;
    bimatch_progress_callback progress;
    void *progress_data;
};

#endif
