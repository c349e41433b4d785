# shellcheck shell=bash disable=SC2034 # the variables are for scripts/bench
# Times commands and prints rows. A list is a file in $work with one number on each line.

export LC_ALL=C
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rounds=${ROUNDS:-5}
core=$(sed -n 's/^Cpus_allowed_list:.*[^0-9]//p' /proc/self/status)
missed=0

calc() { awk "BEGIN { printf \"%.9g\n\", ($1) }"; }
least() { sort -g "$work/$1" | head -n 1; }
# The median of the ratios of two lists, round by round. Neighbours in time have met the same load on the machine.
ratio() {
  paste "$work/$1" "$work/$2" | awk '{ print $1 / $2 }' | sort -g |
    awk '{ r[NR] = $1 } END { print (r[int((NR + 1) / 2)] + r[int(NR / 2) + 1]) / 2 }'
}
repeat() { for _ in $(seq "$rounds"); do "$@"; done; }

fail() {
  echo "error: $1" >&2
  exit 3
}

# timed NAME COMMAND...: adds to the lists NAME.wall, NAME.cpu, NAME.user and NAME.kib. The output is in $work/output.
timed() {
  local list=$work/$1 began=$EPOCHREALTIME user system kib
  shift
  if ! /usr/bin/time -f '%U %S %M' -o "$work/usage" "$@" >"$work/output" 2>"$work/log"; then
    tail -n 40 "$work/output" "$work/log" >&2
    fail "this failed: $*"
  fi
  calc "$EPOCHREALTIME - $began" >>"$list.wall"
  read -r user system kib <"$work/usage"
  calc "$user + $system" >>"$list.cpu"
  echo "$user" >>"$list.user"
  echo "$kib" >>"$list.kib"
}

# row WHAT EXPRESSION UNIT [OPERATOR TARGET]
row() {
  local verdict=
  if [ $# = 5 ]; then
    verdict="target $4 $5: met"
    [ "$(calc "($2) $4 $5")" = 1 ] || { verdict="target $4 $5: MISSED" && missed=1; }
  fi
  printf '  %-48s %9.3f %-15s %s\n' "$1" "$(calc "$2")" "$3" "$verdict"
}
