"""The benchmark: covsteer beside general solvers. Run it with bench/benchmark."""
