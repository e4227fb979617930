/* What main.c needs of a board. emulated_board.c has these for qemu. */
#include <stdint.h>

/* Waits for UTF-8 text, as from a UART. Gives the next byte, or -1 if there will be no more. */
int board_read(void);

/* Queues 16,000 Hz mono samples for I2S by DMA, and returns once the buffer before has been played.
 * When nothing is queued, the board plays silence. */
void board_play(const int16_t *samples, int32_t count);

/* Tells of an error, or of text that cannot be spoken. */
void board_report(const char *problem);
