/* Threads take turns at one result, because checking it changes its diagrams.
 *
 * The GIL guards the record of whose turn it is. Unlike a lock, that record can be judged in the
 * child of a fork, where the thread that it names is gone. */
#ifndef BMPY_TURNS_H
#define BMPY_TURNS_H

#include "call.h"
#include "result.h"

/* Waits until nobody is using the result. It is then the caller's for as long as the GIL is. */
bool bmpy_await_turn(bmpy_result *self);

/* Waits likewise, takes the turn and releases the GIL. */
bool bmpy_begin_turn(bmpy_result *self, bmpy_call *call, bool is_checking);

/* Takes the GIL back, gives up the turn and does bmpy_check. */
bool bmpy_end_turn(bmpy_result *self, bmpy_call *call, bimatch_status status);

#endif
