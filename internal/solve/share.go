package solve

func (d *driver) searchShare() float64  { return 1 }
func (d *driver) packingShare() float64 { return 2 }
func (d *driver) proofShare() float64   { return 1 }
