#!/bin/sh
# Runs R CMD check, with the tests, on a tarball. Fails on an error, a warning or a size over 5 MB.
set -eu

tarball=$1
results=target/tellipsoid.Rcheck

if [ "$(wc -c <"$tarball")" -ge 5000000 ]; then
  echo "$tarball is 5 MB or more." >&2
  exit 1
fi

status=0
NOT_CRAN=true R CMD check --no-manual --output=target "$tarball" || status=$?
cat "$results"/tests/testthat.Rout*
[ "$status" -eq 0 ] && ! grep -E '^Status:.*(ERROR|WARNING)' "$results/00check.log"
