//! Wall-clock time to build and drop each scenario's graph, wired by hand and injected.

/// Includes a generated program as a module, and benchmarks it under the same name.
macro_rules! twin {
    ($name:ident, $main:literal) => {
        #[allow(dead_code, clippy::all, reason = "a generated program, `main` and all")]
        mod $name {
            include!($main);
        }

        #[divan::bench(sample_count = 2000, sample_size = 100)]
        fn $name(bencher: divan::Bencher) {
            let state = &$name::prepare();
            bencher.bench_local(|| {
                divan::black_box_drop($name::measured(state, divan::black_box(7)));
            });
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/scenarios.rs"));

fn main() {
    divan::main();
}
