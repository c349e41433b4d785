# shellcheck shell=bash disable=SC2154 # the variables are scripts/bench's
# This program against an earlier one: the two run in turns, and each row is the median ratio of their CPU times.
# Each program simulates its own RTL.

base=${BASE:-ff7917c}

# Sets `old` to $BASE_PROGRAM, or else to the program of the git revision $BASE, which is built once and kept.
need_old_program() {
  local folder
  if [ -n "${BASE_PROGRAM:-}" ]; then
    old=$(realpath -e "$BASE_PROGRAM")
    return
  fi
  need git:git
  folder=$target/base-$(git -C "$root" rev-parse --short "$base^{commit}")
  old=$folder/target/release/tvcosim
  [ ! -x "$old" ] || return 0
  mkdir -p "$folder"
  git -C "$root" archive "$base" | tar -x -C "$folder"
  env -C "$folder" "CARGO_TARGET_DIR=$folder/target" cargo build --quiet --release --locked
}

# in_turns FUNCTION ARGUMENTS...: calls it for each program, with `side` and `program` set.
in_turns() {
  local side program
  for side in old new; do
    program=$tvcosim
    [ "$side" = new ] || program=$old
    "$@"
  done
}

# time_side NAME ARGUMENTS...: adds to the lists NAME.old or NAME.new.
time_side() { timed "$1.$side" "$program" "${@:2}"; }

# faster WHAT NAME TARGET
faster() { row "$1" "$(ratio "$2.old.cpu" "$2.new.cpu")" "x as fast" '>=' "$3"; }

# Makes a copy of the program's RTL in $work/rtl.SIDE, with a line that no earlier copy had, and a DUT file for it.
edit_copy() {
  local top=$work/rtl.$side/$1/$1.sv
  [ -d "$work/rtl.$side" ] || "$program" rtl export "$work/rtl.$side" >/dev/null
  sed -i "s/^endmodule/wire unused_${2:-$SRANDOM} = 1'b0;\n&/" "$top"
  printf 'chip = "%s"\ntop = "%s"\nsources = ["%s.f"]\n' "$1" "$1" "$1" >"$work/rtl.$side/dut.toml"
}

warm_up() {
  edit_copy "$1" by_the_benchmark
  time_side warm-up run --chip "$1" --steps 100000
  time_side warm-up run --chip "$1" --steps 100000 --rtl "$work/rtl.$side"
  time_side warm-up run --steps 100000 --dut "$work/rtl.$side/dut.toml"
}

time_cosimulation() {
  local run=(run --chip "$1" --input testcard --frames "${FRAMES:-8}")
  time_side "$1.own" "${run[@]}"
  time_side "$1.copy" "${run[@]}" --rtl "$work/rtl.$side"
  time_side "$1.dut" "${run[@]}" --dut "$work/rtl.$side/dut.toml"
}

part_old-cosim() {
  need_old_program
  rm -rf "$work"/rtl.*
  in_turns warm_up "$1"
  repeat in_turns time_cosimulation "$1"
  faster "our RTL, ${FRAMES:-8} frames" "$1.own" 1.4
  faster "an edited copy" "$1.copy" 1.5
  faster "a DUT file" "$1.dut" 1.5
  row "the copy's time against our RTL's" "$(ratio "$1.copy.new.cpu" "$1.own.new.cpu")" x '<=' 1.03
  row "peak memory against the old program's" "$(least "$1.own.new.kib") / $(least "$1.own.old.kib")" x '<=' 1.05
}

time_alone() {
  TVCOSIM_ISA=$3 time_side "$1.$3" run --model-only --chip "$1" --mode "$2" --input testcard --frames 100
}

# With the best instruction set of this processor, and with AVX2 if it has a better one.
part_old-model() {
  local wanted=1.5 mode isa sets=(portable)
  need_old_program
  [ "$1" != vp5313 ] || wanted=1.2
  mode=$(largest_mode "$1")
  ! grep -qw avx2 /proc/cpuinfo || sets=(avx2)
  ! grep -qw avx512bw /proc/cpuinfo || sets+=(avx512)
  [ "$(uname -m)" = x86_64 ] || sets=(simd)
  for isa in "${sets[@]}"; do
    repeat in_turns time_alone "$1" "$mode" "$isa"
    faster "$mode, $isa" "$1.$isa" "$wanted"
  done
}

time_edit() {
  edit_copy "$1"
  time_side "$1.edit" run --chip "$1" --rtl "$work/rtl.$side" --frames 1
}

part_old-edit() {
  need_old_program
  rm -rf "$work"/rtl.*
  in_turns warm_up "$1"
  repeat in_turns time_edit "$1"
  row "from a one-line edit to the verdict of a frame" "$(least "$1.edit.new.cpu")" "CPU s"
  faster "against the old program" "$1.edit" 1.5
}

# A cache of its own, which has only Verilator's runtime, so that every mutant is built. Survivors are no error here.
time_mutants() {
  local -x TVCOSIM_CACHE=$work/mutants.cache
  rm -rf "$work"/mutants.*
  time_side warm-up run --chip "$1" --steps 100000
  # shellcheck disable=SC2016 # the inner shell expands these
  timed "$1.mutate.$side" sh -c '"$@"; [ $? -le 1 ]' - "$program" mutate --chip "$1" --count "$2" --out "$work/mutants.out"
}

# One round, of $MUTANTS mutants. The two programs' RTL differs, and so do their mutants.
part_old-mutate() {
  local count=${MUTANTS:-30}
  need_old_program
  in_turns time_mutants "$1" "$count"
  faster "$count mutants" "$1.mutate" $((count < 200 ? 3 : 5))
}
