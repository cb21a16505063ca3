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

struct bimatch_options {
    bm_size size;
    int64_t pairs; /* for BM_SIZE_EXACTLY */
    bool has_threshold;
    bimatch_number threshold; /* finite; an integer whenever it is whole and fits 64 bits */
    bm_engine engine;
    bm_method method; /* of the dense and sparse engines */
    bm_proximity proximity;
    bm_kernel_choice kernels;
    int threads;         /* 0: one a processor */
    double time_limit;   /* 0: none */
    size_t memory_limit; /* 0: a share of the machine */
    char format[24];     /* "": tell from the content */
    char **settings;     /* of a rule's constants, each NAME=VALUE on one line; the last one wins */
    size_t setting_count;
    bimatch_progress_callback progress;
    void *progress_data;
};

#endif
