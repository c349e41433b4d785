// The DPI-C wrappers, for a simulator's -F. Link the C library too.
tvcosim_pkg.sv
tvcosim_vp5313.sv
tvcosim_bt868.sv
tvcosim_vt1621.sv
tvcosim_vt1622.sv
tvcosim_ait1168.sv
