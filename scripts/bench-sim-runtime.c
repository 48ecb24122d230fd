/* MARS's integer system calls on MIPS Linux, so that scripts/bench-sim can run our assembly on
 * qemu-mipsel. The script turns each `syscall` into a call of mars_call. */

enum { LINUX_EXIT = 4001, LINUX_READ = 4003, LINUX_WRITE = 4004, BUFFER_BYTES = 1 << 16 };

#define CLOBBERED "1,3,4,5,6,7,8,9,10,11,12,13,14,15,24,25,31"
asm(".text; .globl start, mars_call; .set push; .set reorder; .set noat\n"
    "start: lui $28, 0x1000; ori $28, $28, 0x8000; move $5, $0; j main\n"
    "mars_call: addiu $sp, $sp, -160\n"
    ".irp r," CLOBBERED "; sw $\\r, 16+4*\\r($sp); .endr\n"
    "mfhi $8; mflo $9; sw $8, 144($sp); sw $9, 148($sp)\n"
    "move $5, $2; jal serve\n"
    "lw $8, 144($sp); lw $9, 148($sp); mthi $8; mtlo $9\n"
    ".irp r," CLOBBERED "; lw $\\r, 16+4*\\r($sp); .endr\n"
    "addiu $sp, $sp, 160; jr $31; .set pop");

static char input[BUFFER_BYTES], output[BUFFER_BYTES];
static int input_at, input_end, output_end;

static int linux_call(int number, int first, char *second, int third) {
  register int v0 asm("$2") = number, a0 asm("$4") = first, a2 asm("$6") = third;
  register char *a1 asm("$5") = second;
  asm volatile("syscall" : "+r"(v0) : "r"(a0), "r"(a1), "r"(a2)
               : "$1", "$3", "$7", "$8", "$9", "$10", "$11", "$12", "$13", "$14", "$15", "$24",
                 "$25", "hi", "lo", "memory");
  return v0;
}

static void flush(void) {
  linux_call(LINUX_WRITE, 1, output, output_end);
  output_end = 0;
}

static void put(char byte) {
  if (output_end == BUFFER_BYTES) flush();
  output[output_end++] = byte;
}

static void put_unsigned(unsigned number) {
  if (number >= 10) put_unsigned(number / 10);
  put('0' + number % 10);
}

/* Past the end of the input there are only line ends. */
static int get(void) {
  if (input_at == input_end) input_at = 0, input_end = linux_call(LINUX_READ, 0, input, BUFFER_BYTES);
  return input_at < input_end ? input[input_at++] : '\n';
}

/* Each read takes a whole line. */
static int read_char(void) {
  int first = get();
  for (int byte = first; byte != '\n';) byte = get();
  return first;
}

static int read_int(void) {
  unsigned number = 0, sign = 1;
  for (int byte; (byte = get()) != '\n';) {
    if (byte == '-') sign = -1;
    if (byte >= '0' && byte <= '9') number = number * 10 + byte - '0';
  }
  return sign * number;
}

/* Gives the new value of $v0. */
int serve(int argument, int call) {
  switch (call) {
  case 1:
    if (argument < 0) put('-');
    put_unsigned(argument < 0 ? -(unsigned)argument : argument);
    return call;
  case 4:
    for (const char *text = (const char *)argument; *text; text++) put(*text);
    return call;
  case 5: return read_int();
  case 11: put(argument); return call;
  case 12: return read_char();
  default: flush(); return linux_call(LINUX_EXIT, call == 10 ? 0 : call == 17 ? argument : 70, 0, 0);
  }
}
