"""The commands, one package a topic. Each reads its arguments, calls a kernel and stores."""
