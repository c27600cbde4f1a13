/* A line on the terminal that tells how a long command is getting on. A pipe or a file gets none. */
#pragma once

void sx_progress_begin(void);

/* From any thread. Without it, only the time is shown. */
void sx_progress_report(double share);

/* Wipes the line for good. Call before anything else is written to the terminal. */
void sx_progress_end(void);
