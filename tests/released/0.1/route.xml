<route>
  <move forward="2" seconds="1"/>
  <wait seconds="1"/>
  <turn to="180" seconds="1"/>
</route>
