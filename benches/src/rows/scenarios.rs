//! The programs that are measured at run time. The build script reads this file too.

/// One pair of programs.
pub struct Scenario {
    /// Its row, and its module in `cargo bench`.
    pub name: &'static str,
    /// What it is, for the table.
    pub case: &'static str,
    /// The generator's flags.
    pub flags: &'static str,
}

/// Each has 100 providers, the generator's default.
pub const SCENARIOS: [Scenario; 7] = [
    Scenario {
        name: "plain",
        case: "borrowed",
        flags: "--failures 0 --cleanups 0",
    },
    Scenario {
        name: "arc",
        case: "shared by Arc",
        flags: "--failures 0 --cleanups 0 --ownership arc",
    },
    Scenario {
        name: "cloned",
        case: "by value, cloned",
        flags: "--failures 0 --cleanups 0 --ownership clone",
    },
    Scenario {
        name: "fallible",
        case: "20 fallible, 10 cleanups",
        flags: "--failures 20 --cleanups 10",
    },
    Scenario {
        name: "factory",
        case: "Factory::create",
        flags: "--failures 0 --cleanups 0 --factory",
    },
    Scenario {
        name: "concurrent_wide",
        case: "#[concurrent], independent",
        flags: "--cleanups 0 --concurrent --wide",
    },
    Scenario {
        name: "concurrent_layers",
        case: "#[concurrent], in layers",
        flags: "--cleanups 0 --concurrent",
    },
];
