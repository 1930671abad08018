// Iterative phase estimation: one qubit is measured n times, and gives the
// binary digits of `turns`, most significant first.
OPENQASM 3;
include "stdgates.inc";

input float turns;
const int n = 3;

gate unknown a { p(τ * turns) a; }

qubit probe;
qubit eigenstate;
bit[n] digits;

x eigenstate;
for int k in [n - 1:-1:0] {
    reset probe;
    h probe;
    ctrl @ pow(2 ** k) @ unknown probe, eigenstate;
    // Take away what the digits found so far add to the phase.
    for int found in [k + 1:n - 1] {
        if (digits[found]) p(-π / 2 ** (found - k)) probe;
    }
    h probe;
    digits[k] = measure probe;
}
