/* Makes one thing go wrong, on a chosen occasion, in a program linked as cmake/tests.cmake says. */
#ifndef TESTS_FAULTS_INJECTION_H
#define TESTS_FAULTS_INJECTION_H

#include <stdbool.h>
#include <stdint.h>

typedef enum fault {
    FAULT_NONE,
    FAULT_ALLOCATION,  /* also inside zlib, expat and the C library */
    FAULT_SYSTEM_CALL, /* open, read, write, fsync or rename */
    FAULT_THREAD,
    FAULT_INTERRUPTION, /* for the progress callback to ask about */
    FAULT_TIME_LIMIT,   /* the clock jumps past any limit up to FAULT_SECONDS */
    FAULT_ATTEMPT,      /* a method that is on trial runs out of work */
    FAULT_CALLBACK      /* for the weight callback to ask about */
} fault;

#define FAULT_SECONDS 100000000

/* Occasions count from 0; -1 only counts them. For the faults that stop a run, every bm_poll is an
 * occasion. */
void fault_arm(fault kind, int64_t occasion);

/* Returns the number of occasions since arming. */
int64_t fault_disarm(void);

/* Counts an occasion for this kind of fault, and says whether it is the chosen one. */
bool fault_strikes(fault kind);

int64_t live_blocks(void);
int open_descriptors(void);

#endif
