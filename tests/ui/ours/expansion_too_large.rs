fn main() {
    let _ = lam::lam! {
        a(p) = p * p + p;
        b(p) = a(a(a(a(a(a(a(a(a(a(p))))))))));
        c(p) = b(b(b(b(b(b(b(b(b(b(p))))))))));
        d(p) = c(c(c(c(c(c(c(c(c(c(p))))))))));
        e(p) = d(d(d(d(d(d(d(d(d(d(p))))))))));
        f(p) = e(e(e(e(e(e(e(e(e(e(p))))))))));
        g(p) = f(f(f(f(f(f(f(f(f(f(p))))))))));
        y
    };
}
