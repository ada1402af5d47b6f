#include "time/time_base.h"
