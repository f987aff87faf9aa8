# shellcheck shell=bash
# Shared by the scripts, which source it.

# shellcheck disable=SC2034 # used by those scripts
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." >/dev/null && pwd -P)

say() { echo "${0##*/}: $*" >&2; }

die() {
  say "$@"
  exit 2
}

has() { command -v "$1" >/dev/null; }

has_apt() { has apt-get && has dpkg-query; }

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

build_jobs() { echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(cores)}"; }

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# For -h or --help, prints the comment that opens the calling script, and exits.
help_if_asked() {
  [[ ${1:-} == -h || ${1:-} == --help ]] || return 0
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
  exit 0
}

# Runs a command, and shows its output, on standard error, only if it fails.
quietly() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  ((status == 0)) || echo "$output" >&2
  return "$status"
}

# configure DIRECTORY [CMAKE_OPTION...]: a unity build of this checkout, the quickest from scratch.
configure() {
  local directory=$1
  shift
  quietly cmake -S "$root" -B "$directory" -G Ninja -DCMAKE_UNITY_BUILD=ON "$@"
}
