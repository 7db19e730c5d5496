"""PAWS (RFC 7545), the protocol by which radios ask for channels.

`http` takes the call, `rpc` unwraps it, `parsing` reads it, `methods` decides, and `responses` builds the
answer.
"""
