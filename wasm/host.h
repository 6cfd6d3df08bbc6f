// What both bindings share with JavaScript. The other side is src/solvers/runtime/native-module.ts.
#pragma once
#include <stdlib.h>

#define EXPORT(name) __attribute__((export_name(name)))

// Asked once per iteration, and only under a time limit.
__attribute__((import_module("env"), import_name("is_out_of_time"))) int is_out_of_time(void);

// Replaces the one block in which JavaScript lays out a problem. Returns NULL if memory is short.
EXPORT("reserve") void *reserve(size_t bytes) {
  static void *block;
  free(block);
  return block = calloc(bytes, 1);
}
