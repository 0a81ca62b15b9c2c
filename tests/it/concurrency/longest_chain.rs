//! On the paused clock, every provider finishes exactly when its longest chain of needs allows.

use std::collections::BTreeMap;
use std::sync::Mutex;

use tokio::time::Instant;

use super::{on_the_clock, require_send, sleep};

/// Each provider with its needs, dependencies first.
type Shape = &'static [(&'static str, &'static [&'static str])];
type Seconds = BTreeMap<&'static str, u64>;

/// How long each provider sleeps, and when each one finished.
struct Timetable {
    start: Instant,
    durations: Seconds,
    finishes: Mutex<Seconds>,
}

impl Timetable {
    async fn work(&self, name: &'static str) {
        sleep(self.durations[name]).await;
        let now = self.start.elapsed().as_secs();
        assert_eq!(self.finishes.lock().unwrap().insert(name, now), None);
    }

    fn earliest_finishes(&self, shape: Shape) -> Seconds {
        let mut finishes = Seconds::new();
        for (name, needs) in shape {
            let ready = needs.iter().map(|need| finishes[need]).max();
            finishes.insert(name, ready.unwrap_or(0) + self.durations[name]);
        }
        finishes
    }
}

async fn check<T>(shape: Shape, injector: impl AsyncFn(&Timetable) -> T) {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Short ranges give ties and providers that never wait; long ones give neither.
        let longest = if seed % 2 == 0 { 3 } else { 1000 };
        let timetable = Timetable {
            start: Instant::now(),
            durations: shape
                .iter()
                .map(|(name, _)| (*name, random.u64(0..longest)))
                .collect(),
            finishes: Mutex::default(),
        };
        let (_, seconds) = on_the_clock(injector(&timetable)).await;
        let earliest = timetable.earliest_finishes(shape);
        assert_eq!(*timetable.finishes.lock().unwrap(), earliest, "seed {seed}");
        assert_eq!(Some(&seconds), earliest.values().max(), "seed {seed}");
    }
}

/// A value and its provider, both named `$name`, which takes its needs in the given form.
macro_rules! sleeper {
    (borrowed $name:ident $($need:ident)*) => { sleeper!($name: $(_: &$need,)*); };
    (shared $name:ident $($need:ident)*) => { sleeper!($name: $(_: std::sync::Arc<$need>,)*); };
    (owned $name:ident $($need:ident)*) => { sleeper!($name: $(_: $need,)*); };
    ($name:ident: $($parameters:tt)*) => {
        #[derive(Clone)]
        struct $name {}

        #[di_core::provider]
        #[allow(non_snake_case)]
        async fn $name(timetable: &Timetable, $($parameters)*) -> $name {
            timetable.work(stringify!($name)).await;
            $name {}
        }
    };
}

/// Tests one graph with its needs borrowed, shared through `Arc`, and owned.
macro_rules! shape {
    ($shape:ident -> $result:tt; $($graph:tt)*) => {
        mod $shape {
            shape!(@borrowed $result $($graph)*);
            shape!(@shared $result $($graph)*);
            shape!(@owned $result $($graph)*);
        }
    };
    (@$form:ident $result:tt $($name:ident[$($need:ident)*])*) => {
        mod $form {
            use super::super::{Shape, Timetable, check, require_send};

            const SHAPE: Shape = &[$((stringify!($name), &[$(stringify!($need)),*])),*];

            $(sleeper!($form $name $($need)*);)*

            di_core::inject! {
                #[concurrent]
                async fn start(timetable: &Timetable) -> $result { $($name),* }
            }

            #[tokio::test(start_paused = true)]
            async fn finishes_with_its_longest_chain() {
                check(SHAPE, async |timetable| require_send(start(timetable)).await).await;
            }
        }
    };
}

// Level by level, `D` would wait for `A`.
shape! {
    zigzag -> (C, D);
    A[] B[] C[A B] D[B]
}

shape! {
    diamonds -> G;
    A[] B[A] C[A] D[B C] E[D] F[D] G[A E F]
}

shape! {
    ladder -> (G, H);
    A[] B[] C[A] D[B A] E[C] F[D C] G[E] H[F E]
}

shape! {
    dense -> (N9, N12, N13, N15);
    N0[] N1[N0] N2[N0 N1] N3[N0 N1 N2] N4[] N5[N0 N1 N3 N4] N6[N0 N1 N2 N4] N7[N0] N8[N0]
    N9[N0 N3 N5 N6] N10[N1 N3 N4 N7 N8] N11[N3 N7 N10] N12[N0 N6 N8] N13[N2] N14[N1 N5 N11]
    N15[N3 N6 N8 N10 N14]
}

// More providers than one machine word has bits.
shape! {
    large -> (N10, N27, N32, N34, N36, N37, N38, N41, N42, N46, N48, N51, N52, N54, N56, N57, N59, N60, N61, N62, N63, N64, N66, N67, N68, N69);
    N0[] N1[] N2[] N3[N0 N1] N4[N1 N2] N5[] N6[N3] N7[N4 N5 N6] N8[N4 N7] N9[N0 N8] N10[N5 N7]
    N11[N2 N6 N8] N12[N3] N13[N0] N14[N5] N15[N2] N16[N5 N14] N17[N11 N12 N13] N18[N11 N14]
    N19[N12] N20[N7 N15 N16] N21[N15 N16] N22[N14 N21] N23[N11 N18] N24[N14 N17 N23] N25[N7 N21]
    N26[N5 N22] N27[N8 N15 N24] N28[N9 N25] N29[N16 N17 N26] N30[N16 N19 N20] N31[N9 N13 N23]
    N32[N31] N33[N4 N21 N23] N34[N0 N6 N12] N35[N3] N36[N6 N14] N37[N8 N15 N17] N38[N3] N39[N2 N3]
    N40[N11 N23] N41[N1] N42[N7] N43[N1] N44[N1] N45[N8 N16] N46[N11] N47[N0 N24 N44]
    N48[N2 N9 N15] N49[N0] N50[N39 N40] N51[N7 N18 N47] N52[N1 N31] N53[N28 N35] N54[N2 N16 N47]
    N55[N39 N45] N56[N30] N57[N5] N58[N20 N43 N53] N59[N1] N60[N50 N55] N61[N33] N62[N25 N31 N49]
    N63[N9 N20 N55] N64[N33 N53] N65[N2 N7 N17] N66[N4 N16] N67[N21] N68[N58] N69[N4 N29 N65]
}
