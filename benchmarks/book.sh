#!/usr/bin/env bash
# Prints a CSV book of distinct American knock-out binaries: book.sh TRADES
awk -v trades="$1" 'BEGIN {
  print "id,product,type,pays,exercise,barrier_type,spot,strike,barrier,expiry,rate,vol"
  for (i = 1; i <= trades; i++) {
    strike = 70 + 22 * rand()
    barrier = 115 + 35 * rand()
    vol = 0.15 + 0.25 * rand()
    printf "t%d,binary,put,cash,american,up-out,100,%.4f,%.4f,1,0.05,%.4f\n", i, strike, barrier, vol
  }
}'
