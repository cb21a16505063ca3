/* The bimatch command, built on the public header alone.
 *
 *   arguments.c  the table of flags, and --help
 *   paths.c      refuses output paths that would do harm or fail late
 *   watch.c      signals, the time limit and progress
 *   report.c     the summary, failures and exit statuses
 *   command.c    read, solve, check, write */
#ifndef BM_CLI_COMMAND_H
#define BM_CLI_COMMAND_H

/* Runs the command and returns its exit status. It never exits, frees all it has, and puts back
 * the signal handlers it found. One call at a time in a process. */
int bm_command_main(int count, char *const *arguments);

#endif
