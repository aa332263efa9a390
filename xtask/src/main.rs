//! The `cargo xtask` commands.

fn main() -> anyhow::Result<()> {
    nice_plug_xtask::main()
}
