"""The offline voicebuilder. Its public interface is the `voicebuilder` command."""
