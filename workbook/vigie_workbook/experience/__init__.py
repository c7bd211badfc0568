"""The experience study: policy data in, behaviour laws and a mortality abatement out."""
