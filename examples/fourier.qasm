// The Fourier transform of (|001> + |010>)/sqrt(2).
OPENQASM 2.0;
include "qelib1.inc";
qreg q[3];
h q[1];
x q[2];
cx q[1], q[2];

h q[0];
cp(pi/2) q[1], q[0];
cp(pi/4) q[2], q[0];
h q[1];
cp(pi/2) q[2], q[1];
h q[2];
swap q[0], q[2];
