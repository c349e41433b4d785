-- Stands in for a chip, as there is no VHDL of ours. It checks what each edge samples against stimulus.hex, and answers
-- with expected.hex, in which it turns over the lowest bit at step @FAULT@.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity @CHIP@ is
  port (@PORTS@);
end entity;

architecture player of @CHIP@ is
begin
  process (@CLOCKS@)
    file stimulus_file : text open read_mode is "stimulus.hex";
    file expected_file : text open read_mode is "expected.hex";
    variable row : line;
    variable stimulus, fallen : std_logic_vector(@IN@ - 1 downto 0);
    variable expected : std_logic_vector(@OUT@ - 1 downto 0);
    variable step : integer := 0;
  begin
    if falling_edge(@LAST_CLOCK@) then
      @FALLS@
    end if;
    if @RISES@ then
      readline(stimulus_file, row);
      hread(row, stimulus);
      @CHECKS@
      readline(expected_file, row);
      hread(row, expected);
      if step = @FAULT@ then
        expected(0) := not expected(0);
      end if;
      @DRIVES@
      step := step + 1;
    end if;
  end process;
end architecture;
