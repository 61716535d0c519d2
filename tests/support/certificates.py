"""Certificates for stand-in servers on 127.0.0.1."""

import ssl
import subprocess


def self_signed(path):
    """One file, with the key and the certificate."""
    subject = ["-subj", f"/CN={path.stem}", "-addext", "subjectAltName=IP:127.0.0.1"]
    command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", "-", *subject]
    path.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    return path


def server_context(certificate):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    return context
