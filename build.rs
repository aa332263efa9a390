//! Gives the Windows program its icon and its manifest.

fn main() {
    println!("cargo::rerun-if-changed=packaging/windows");
    #[cfg(feature = "app")]
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() {
        let compiled = embed_resource::compile("packaging/windows/program.rc", embed_resource::NONE);
        // Where there is no resource compiler, as when the code is only checked, the program goes without.
        compiled.manifest_optional().unwrap_or_else(|error| panic!("packaging/windows/program.rc: {error}"));
    }
}
