talus_layer(formats)
