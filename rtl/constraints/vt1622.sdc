# Timing of the VT1622 in its fastest mode. `scripts/synth --update` writes this.

# tvclk_i: 43.43 MHz
create_clock -name tvclk_i -period 23.026 [get_ports tvclk_i]
set_output_delay -clock tvclk_i -max 3.000 [get_ports {sbd_pull_o daca_o[*] dacb_o[*] dacc_o[*] dacd_o[*] cso_o cso_oe_o vso_o config_address_o[*] config_data_o[*]}]
set_output_delay -clock tvclk_i -min 0 [get_ports {sbd_pull_o daca_o[*] dacb_o[*] dacc_o[*] dacd_o[*] cso_o cso_oe_o vso_o config_address_o[*] config_data_o[*]}]

# xclk_i: 72 MHz
create_clock -name xclk_i -period 13.889 [get_ports xclk_i]
set_input_delay -clock xclk_i -max 4.444 [get_ports {pd_i[*] hsync_i vsync_i de_i}]
set_input_delay -clock xclk_i -min 1.500 [get_ports {pd_i[*] hsync_i vsync_i de_i}]
set_input_delay -clock xclk_i -clock_fall -add_delay -max 4.444 [get_ports {pd_i[*] hsync_i vsync_i de_i}]
set_input_delay -clock xclk_i -clock_fall -add_delay -min 1.500 [get_ports {pd_i[*] hsync_i vsync_i de_i}]
set_output_delay -clock xclk_i -max 3.000 [get_ports {hsync_o vsync_o hsync_oe_o vsync_oe_o}]
set_output_delay -clock xclk_i -min 0 [get_ports {hsync_o vsync_o hsync_oe_o vsync_oe_o}]

# Asynchronous pins, each of which goes through a synchroniser
set_false_path -from [get_ports {reset_n_i sbc_i sbd_i addr_i testmode_i load_i[*]}]

# From xclk_i to tvclk_i: the handshake from u_core.u_lines.origin_o
set_max_delay 13.889 -from [get_cells {u_core/u_lines/origin_o*}] -to [get_clocks tvclk_i]
set_false_path -hold -from [get_cells {u_core/u_lines/origin_o*}] -to [get_clocks tvclk_i]

# From tvclk_i to xclk_i: the handshake from u_core.u_raster.seen_q
set_max_delay 13.889 -from [get_cells {u_core/u_raster/seen_q*}] -to [get_clocks xclk_i]
set_false_path -hold -from [get_cells {u_core/u_raster/seen_q*}] -to [get_clocks xclk_i]

# From tvclk_i to xclk_i: the handshake from u_core.u_registers.post_q
set_max_delay 13.889 -from [get_cells {u_core/u_registers/post_q*}] -to [get_clocks xclk_i]
set_false_path -hold -from [get_cells {u_core/u_registers/post_q*}] -to [get_clocks xclk_i]

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[0].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[0].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[0].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[0].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[1].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[1].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[1].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[1].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[2].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[2].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[2].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[2].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[3].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[3].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[3].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[3].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[4].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[4].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[4].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[4].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[5].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[5].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[5].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[5].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[6].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[6].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[6].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[6].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.g_bank[7].u_words.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/g_bank[7].u_words/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[7].u_words/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/g_bank[7].u_words/data_o*}]
}

# From xclk_i to tvclk_i: the memory u_core.u_ring.u_lengths.words
# It is a path only if the memory is not in block RAM.
if {[llength [get_cells -quiet {u_core/u_ring/u_lengths/data_o*}]] > 0} {
  set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/u_lengths/data_o*}]
  set_false_path -hold -from [get_clocks xclk_i] -to [get_cells -quiet {u_core/u_ring/u_lengths/data_o*}]
}

# From tvclk_i to xclk_i: the synchroniser u_core.u_lines.u_seen.u_toggle.meta_q
set_max_delay 13.889 -from [get_clocks tvclk_i] -to [get_cells {u_core/u_lines/u_seen/u_toggle/meta_q*}]
set_false_path -hold -from [get_clocks tvclk_i] -to [get_cells {u_core/u_lines/u_seen/u_toggle/meta_q*}]

# From xclk_i to tvclk_i: the synchroniser u_core.u_raster.u_count.meta_q
set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells {u_core/u_raster/u_count/meta_q*}]
set_false_path -hold -from [get_clocks xclk_i] -to [get_cells {u_core/u_raster/u_count/meta_q*}]

# From xclk_i to tvclk_i: the synchroniser u_core.u_raster.u_frame.u_toggle.meta_q
set_max_delay 13.889 -from [get_clocks xclk_i] -to [get_cells {u_core/u_raster/u_frame/u_toggle/meta_q*}]
set_false_path -hold -from [get_clocks xclk_i] -to [get_cells {u_core/u_raster/u_frame/u_toggle/meta_q*}]

# From tvclk_i to xclk_i: the synchroniser u_core.u_registers.u_post.u_toggle.meta_q
set_max_delay 13.889 -from [get_clocks tvclk_i] -to [get_cells {u_core/u_registers/u_post/u_toggle/meta_q*}]
set_false_path -hold -from [get_clocks tvclk_i] -to [get_cells {u_core/u_registers/u_post/u_toggle/meta_q*}]
