# For OpenSTA, once the netlist and its constraints are read. Writes a line in timing.txt for the worst path to each end,
# as KIND CLOCK SLACK PIN, and the worst paths in full to the log.
set results [open timing.txt w]

proc record {kind args} {
  foreach end [find_timing_paths {*}$args] {
    set clock [$end target_clk]
    set name [expr {$clock == "NULL" ? "-" : [get_name $clock]}]
    set limited [expr {$kind == "crossing" && [$end is_path_delay] ? "limited_" : ""}]
    puts $::results "$limited$kind $name [expr {[$end slack] * 1e9}] [get_full_name [[$end vertex] pin]]"
  }
}

set all {-group_count 1000000}
check_setup -verbose -no_clock -multiple_clock -loops
record setup -path_delay max {*}$all
record hold -path_delay min
record pin -to [all_outputs]
foreach port [all_inputs] {
  record "from:[get_full_name $port]" -from $port
}
foreach from [all_clocks] {
  record inside -from [all_registers -clock $from -clock_pins] -to [all_registers -clock $from -data_pins]
  foreach to [all_clocks] {
    if {$from != $to} { record crossing -from $from -to $to {*}$all }
  }
}
close $results
report_checks -path_delay min_max -fields {cap slew}
