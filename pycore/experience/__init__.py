"""Experience studies (études d'expérience): from the history of contracts to behaviour laws."""
