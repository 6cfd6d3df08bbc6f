// QDLDL's number types, which must match OSQP's.
#pragma once
#include <limits.h>

typedef int QDLDL_int;
typedef double QDLDL_float;
typedef unsigned char QDLDL_bool;
#define QDLDL_INT_MAX INT_MAX
