# Timing of the VP5313 in its fastest mode. `scripts/synth --update` writes this.

# pxck_i: 27 MHz
create_clock -name pxck_i -period 37.037 [get_ports pxck_i]
set_input_delay -clock pxck_i -max 27.037 [get_ports {pd_i[*] ttxdata_i hsync_n_i vsync_n_i scsync_i palid_i}]
set_input_delay -clock pxck_i -min 5.000 [get_ports {pd_i[*] ttxdata_i hsync_n_i vsync_n_i scsync_i palid_i}]
set_output_delay -clock pxck_i -max 3.000 [get_ports {sda_pull_o ttxreq_o cvbs1_o[*] red_c_o[*] green_y_o[*] blue_cvbs2_o[*] compsync_n_o clamp_o vsync_n_o vsync_n_oe_o hsync_n_o hsync_n_oe_o fc_o[*] fc_oe_o[*] refsq_o refsq_oe_o scsync_o scsync_oe_o palid_o palid_oe_o}]
set_output_delay -clock pxck_i -min 0 [get_ports {sda_pull_o ttxreq_o cvbs1_o[*] red_c_o[*] green_y_o[*] blue_cvbs2_o[*] compsync_n_o clamp_o vsync_n_o vsync_n_oe_o hsync_n_o hsync_n_oe_o fc_o[*] fc_oe_o[*] refsq_o refsq_oe_o scsync_o scsync_oe_o palid_o palid_oe_o}]

derive_clock_uncertainty

# Asynchronous pins, each of which goes through a synchroniser
set_false_path -from [get_ports {reset_n_i scl_i sda_i sa_i fc_i[*] refsq_i}]
