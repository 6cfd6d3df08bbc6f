// OSQP's build options, all off: doubles, 32-bit indices, and no printing, signals or clock.
