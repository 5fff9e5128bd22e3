/* Prints the nanoseconds that one step of a generated diagnoser takes, on symbols that no branch predictor can learn. */
#include <stdio.h>
#include <time.h>

#include "diagnoser.h"

enum { LENGTH = 1 << 16 };

int main(void) {
  static uint8_t symbols[LENGTH];
  uint32_t bits = 1;
  long steps = 0;
  diagnoser d;
  for (int i = 0; i < LENGTH; i++) {
    bits = bits * 1664525 + 1013904223;
    symbols[i] = bits >> 31 ? DIAGNOSER_SYMBOL_a : DIAGNOSER_SYMBOL_b;
  }
  diagnoser_reset(&d);
  const clock_t start = clock();
  for (; clock() - start < CLOCKS_PER_SEC / 2; steps += LENGTH)
    for (int i = 0; i < LENGTH; i++) diagnoser_observe(&d, symbols[i]);
  printf("%f %d %d\n", 1e9 * (clock() - start) / CLOCKS_PER_SEC / steps, DIAGNOSER_RAM_BYTES, DIAGNOSER_TABLE_BYTES);
  /* A status that is final would have made the steps cheap. */
  return diagnoser_status(&d, 0) >= DIAGNOSER_FAULT;
}
