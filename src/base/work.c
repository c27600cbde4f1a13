#include "base/work.h"

_Thread_local int64_t sx_work_done;
