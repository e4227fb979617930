"""The functions of `shengyun.h`, and the stream, settings and events behind them."""
