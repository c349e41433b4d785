# Timing of the AIT1168 in its fastest mode. `scripts/synth --update` writes this.

# pxck_i: 38.77 MHz
create_clock -name pxck_i -period 25.793 [get_ports pxck_i]
set_input_delay -clock pxck_i -max 22.793 [get_ports {r_i[*] g_i[*] b_i[*]}]
set_input_delay -clock pxck_i -min 2.000 [get_ports {r_i[*] g_i[*] b_i[*]}]
set_output_delay -clock pxck_i -max 3.000 [get_ports {sda_pull_o composite_o[*] luma_o[*] chroma_o[*] csync_n_o hsout_n_o vsout_n_o cvid_on_o svid_on_o adc_on_o adc_phase_o pll_f_o[*] pll_setup_o[*]}]
set_output_delay -clock pxck_i -min 0 [get_ports {sda_pull_o composite_o[*] luma_o[*] chroma_o[*] csync_n_o hsout_n_o vsout_n_o cvid_on_o svid_on_o adc_on_o adc_phase_o pll_f_o[*] pll_setup_o[*]}]

# xtal_i: 27 MHz
create_clock -name xtal_i -period 37.037 [get_ports xtal_i]

derive_clock_uncertainty

# Asynchronous pins, each of which goes through a synchroniser
set_false_path -from [get_ports {reset_n_i scl_i sda_i i2c_adr_i i2c_en_n_i vgahs_i vgavs_i tvstd0_i fil_i vscom_i pwrdn_n_i phase_i blank_i cviden_i sviden_i posr_i posd_i}]

# From xtal_i to pxck_i: the synchroniser u_tracker.u_crossing.meta_q
set_max_delay 25.793 -from [get_clocks xtal_i] -to [get_registers {*u_tracker|*u_crossing|*meta_q*}]
set_false_path -hold -from [get_clocks xtal_i] -to [get_registers {*u_tracker|*u_crossing|*meta_q*}]
