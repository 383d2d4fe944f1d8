package engine

// Version is the release of the product, which stored files record.
const Version = "0.2.0"
