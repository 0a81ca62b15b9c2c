fn main() {
    let rounds = std::env::args().nth(1);
    let rounds: u64 = rounds.map_or(0, |text| text.parse().expect("a number of rounds"));
    let state = prepare();
    for seed in 0..rounds {
        drop(std::hint::black_box(measured(&state, seed)));
    }
    println!("{:016x}", checksum(&state));
}
