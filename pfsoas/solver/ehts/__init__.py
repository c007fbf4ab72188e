"""The paper's method, EHTS, and its two baselines."""
