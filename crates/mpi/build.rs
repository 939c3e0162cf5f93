//! Compiles the C side of the binding to MUMPS, if that feature is on.

fn main() {
    println!("cargo::rerun-if-changed=src/mumps/shim.c");
    #[cfg(feature = "mumps")]
    {
        cc::Build::new().file("src/mumps/shim.c").compile("ferrocrete_mumps");
        println!("cargo::rerun-if-env-changed=MUMPS_LIBS");
        let libraries = std::env::var("MUMPS_LIBS").unwrap_or_else(|_| "dmumps".into());
        for library in libraries.split_whitespace() {
            println!("cargo::rustc-link-lib={library}");
        }
    }
}
