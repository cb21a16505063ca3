#include "turns.h"

#include <time.h>
#include <unistd.h>

static bool refuse(const char *complaint) {
    PyErr_SetString(PyExc_RuntimeError, complaint);
    return false;
}

bool bmpy_await_turn(bmpy_result *self) {
    while (self->user.process != 0) {
        if (self->user.process != getpid())
            return !self->user.is_checking ||
                   refuse("the matching was being verified when this process was forked");
        if (self->user.thread == PyThread_get_thread_ident())
            return refuse("the matching is in use by the call that this one interrupts");
        PyThreadState *thread = PyEval_SaveThread();
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
        PyEval_RestoreThread(thread);
        if (PyErr_CheckSignals() < 0)
            return false;
    }
    return true;
}

bool bmpy_begin_turn(bmpy_result *self, bmpy_call *call, bool is_checking) {
    if (!bmpy_await_turn(self))
        return false;
    self->user.process = getpid();
    self->user.thread = PyThread_get_thread_ident();
    self->user.is_checking = is_checking;
    bmpy_release_gil(call);
    return true;
}

bool bmpy_end_turn(bmpy_result *self, bmpy_call *call, bimatch_status status) {
    bmpy_acquire_gil(call);
    self->user.process = 0;
    return bmpy_check(status, &call->error);
}
