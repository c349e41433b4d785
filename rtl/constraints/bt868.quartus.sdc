# Timing of the BT868 in its fastest mode. `scripts/synth --update` writes this.

# clk_i: 40.5 MHz
create_clock -name clk_i -period 24.691 [get_ports clk_i]
set_input_delay -clock clk_i -max 21.691 [get_ports {hsync_n_i vsync_n_i blank_n_i}]
set_input_delay -clock clk_i -min 0.350 [get_ports {hsync_n_i vsync_n_i blank_n_i}]
set_input_delay -clock clk_i -max 9.346 [get_ports {p_i[*]}]
set_input_delay -clock clk_i -min 0.350 [get_ports {p_i[*]}]
set_input_delay -clock clk_i -clock_fall -add_delay -max 9.346 [get_ports {p_i[*]}]
set_input_delay -clock clk_i -clock_fall -add_delay -min 0.350 [get_ports {p_i[*]}]
set_output_delay -clock clk_i -max 3.000 [get_ports {sda_pull_o hsync_n_o vsync_n_o field_o sync_oe_o blank_n_o blank_n_oe_o dac_a_o[*] dac_b_o[*] dac_c_o[*] pll_o[*] by_pll_o en_xclk_o mode2x_o en_async_o clko_oe_o}]
set_output_delay -clock clk_i -min 0 [get_ports {sda_pull_o hsync_n_o vsync_n_o field_o sync_oe_o blank_n_o blank_n_oe_o dac_a_o[*] dac_b_o[*] dac_c_o[*] pll_o[*] by_pll_o en_xclk_o mode2x_o en_async_o clko_oe_o}]

derive_clock_uncertainty

# Asynchronous pins, each of which goes through a synchroniser
set_false_path -from [get_ports {reset_n_i scl_i sda_i altaddr_i slave_i pal_i sleep_i bt869_i sense_i[*] pll_lock_i}]
