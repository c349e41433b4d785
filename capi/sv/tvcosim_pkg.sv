// The C library's functions, for a chip's `handle`. capi/include/tvcosim.h describes them. Each returns -1 if it fails.
/* verilator lint_off TIMESCALEMOD */  // it has no delays
package tvcosim_pkg;
  import "DPI-C" function string tvcosim_error();
  import "DPI-C" function int tvcosim_open(string chip, string mode);
  import "DPI-C" function int tvcosim_close(int handle);
  import "DPI-C" function int tvcosim_address(int handle);
  import "DPI-C" function int tvcosim_mode_write(int handle, int index, output byte unsigned bytes[257],
                                                 input int capacity = 257);
  import "DPI-C" function int tvcosim_configure(int handle);
  import "DPI-C" function int tvcosim_register(int handle, int address);
  import "DPI-C" function real tvcosim_clock_hz(int handle, string pin);
  import "DPI-C" function int tvcosim_record(int handle, string path, real hz = 0.0);
  // For the chips' modules.
  import "DPI-C" function int tvcosim_dpi_step(int handle, longint unsigned inputs, output longint unsigned outputs);

  // Ends the simulation with the library's message if a function has failed.
  function automatic void tvcosim_check(int result);
    if (result < 0) $fatal(1, "tvcosim: %s", tvcosim_error());
  endfunction
endpackage
