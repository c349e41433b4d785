/* tvcosim's models of TV encoder chips. Link with -ltvcosim_c. The guide is docs/video-source.md.
 *
 * A step is a rising edge of the chip's clock, or of either or both of its two. Pins have the names of the RTL's ports,
 * such as "pd_i" and "cvbs1_o". A name such as "pd_fall_i" is that port at the falling edge before the step.
 *
 * A function that fails returns -1 or NULL, and tvcosim_error() then says why. A null pointer, a closed handle, an
 * unknown name or a value that is too wide is such a failure, and changes nothing. Any thread may call any function.
 */
#ifndef TVCOSIM_H
#define TVCOSIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What tvcosim_pin returns. */
enum { TVCOSIM_INPUT = 0, TVCOSIM_CLOCK = 1, TVCOSIM_OUTPUT = 2, TVCOSIM_DAC = 3 };

/* Why this thread's latest failure happened, or "". It is valid until the thread's next failure. */
const char *tvcosim_error(void);

/* The version, and lists of names with a space between them. These are valid for good. */
const char *tvcosim_version(void);
const char *tvcosim_chips(void);
const char *tvcosim_modes(const char *chip);
const char *tvcosim_pins(const char *chip); /* the first clock is that of the DACs */

/* Returns a pin's kind, and gives its place in a step's input or output word. */
int tvcosim_pin(const char *chip, const char *pin, int *lsb, int *width);

/* Returns a handle to a chip that is just out of reset, with its inputs strapped for the mode, the bus free and every
 * clock pin at 1. The mode's writes have not been sent. A mode of "" is the chip's first. No handle is given twice. */
int tvcosim_open(const char *chip, const char *mode);

/* Finishes any recording, and frees the chip. */
int tvcosim_close(int handle);

/* Holds an input at a level from the next step on. */
int tvcosim_set(int handle, const char *pin, uint64_t value);

/* Returns an output after the latest step, or the level at which an input is held. */
int64_t tvcosim_get(int handle, const char *pin);

/* Makes a rising edge of each clock whose pin is at 1. */
int tvcosim_step(int handle);

/* Makes a step for each input word, and gives the output word after each. The arrays may be the same one. The inputs
 * then stay as in the last word. Each word must have a clock bit set, and no bit that belongs to no pin. */
int tvcosim_run(int handle, const uint64_t *inputs, uint64_t *outputs, size_t steps);

/* Returns the 7-bit I2C address that the address pin selects. */
int tvcosim_address(int handle);

/* Gives write number `index` of the mode, from 0: a register's address, then values. Returns its length, which is at
 * most 257, or 0 after the last write. */
int tvcosim_mode_write(int handle, int index, unsigned char *bytes, int capacity);

/* Makes an I2C transfer over the chip's pins: a write, then a repeated start and a read. Either may have a length of 0,
 * and then a null pointer. It takes steps, which are not recorded, in which every clock rises and the other inputs keep
 * their levels. It fails if the chip does not acknowledge a byte. */
int tvcosim_transfer(int handle, const unsigned char *write, int write_length, unsigned char *read, int read_length);

/* Makes a transfer of each of the mode's writes. */
int tvcosim_configure(int handle);

/* Returns what a register holds, even if the bus cannot read it. */
int tvcosim_register(int handle, int address);

/* Returns the rate that a clock has on the mode's board, with the registers as they are now. */
double tvcosim_clock_hz(int handle, const char *pin);

/* Finishes any recording, and records the DAC codes of the steps that follow in a WAV file for `tvcosim decode`. A path
 * of "" only finishes. The file appears when it is finished, and describes the DACs as they are set then. `hz` is the
 * rate of their clock, or 0 for that of tvcosim_clock_hz. */
int tvcosim_record(int handle, const char *path, double hz);

#ifdef __cplusplus
}
#endif

#endif
